/* Turns a location in a lowered snapshot into the field `where` of a record. */
#ifndef CHECKER_REPORT_WHERE_H
#define CHECKER_REPORT_WHERE_H

#include <jansson.h>

/* A snapshot as GCC prints it, and where its statements are. `positions` has a line for each
   block: its name, GCC's number for it, and for each statement of the listing "INDEX:LINE". These
   are the index of the first lowered statement that stands for it, and its source line or 0. Either
   text may be empty. */
typedef struct {
  const char *text, *positions;
} Listing;

/* Replaces a worker's fields `location` and `obligation`, unless the record is proved or
   unsupported or has its `where`. With no location, the first statement that the pass changed
   stands in. */
void where_add(json_t *record, Listing before, Listing after);

#endif
