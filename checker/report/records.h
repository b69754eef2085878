/* Writes the JSON Lines report of one compilation (docs/plugin.md). */
#ifndef CHECKER_REPORT_RECORDS_H
#define CHECKER_REPORT_RECORDS_H

#include "checker/support/files.h"

#include <jansson.h>

enum { REPORT_FORMAT = 1 };

/* A zeroed report is closed, and discards what is written to it. */
typedef struct {
  FILE *file;
  int error;
} Report;

/* These two return false on failure, and leave the cause in errno. The header is the first line. */
bool report_open(Report *report, const char *folder, const json_t *header);
bool report_close(Report *report);
/* Writes a whole line or none. After a failure it writes no more, so the last line is missed. */
void report_write(Report *report, const json_t *record);
/* A line that says what went unchecked. */
void report_write_gap(Report *report, const char *gap);
/* The last line. It takes `selected` from the header, which may have gained that meanwhile. */
void report_write_totals(Report *report, const json_t *header, long unchanged);

#endif
