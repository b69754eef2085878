/* The JSON Lines report of one compilation (docs/plugin.md). */
#ifndef CHECKER_REPORT_H
#define CHECKER_REPORT_H

#include "checker/files.h"

#include <jansson.h>

enum { REPORT_FORMAT = 1 };

/* A zeroed report is closed, and discards what is written to it. */
typedef struct {
  FILE *file;
  int error;
} Report;

/* These two return false on failure, and leave the cause in errno. */
bool report_open(Report *report, const char *folder, const char *source);
bool report_close(Report *report);
void report_write(Report *report, const json_t *record);

#endif
