/* Which statements of a listing a pass has changed. */
#ifndef CHECKER_REPORT_CHANGES_H
#define CHECKER_REPORT_CHANGES_H

#include "checker/support/bytes.h"

typedef struct {
  Span text;
  long block, rank; /* GCC's number for its block, and how many come before it there. */
  bool is_changed;  /* The other listing lacks it. */
} Statement;

typedef struct {
  Statement *items;
  size_t count;
} Statements;

/* Those of the first listing, which must outlast them. The caller frees the items. Blocks are
   renumbered all the time, so their labels and jumps are left out. */
Statements changes_find(const char *listing, const char *other);

#endif
