/* The report that `equivcheck check` writes for one capture, and takes up again if it was stopped.
 */
#ifndef CHECKER_RUN_JOURNAL_H
#define CHECKER_RUN_JOURNAL_H

#include "checker/report/records.h"

typedef struct {
  Report report;
  json_t *header;
  json_t *done;  /* The numbers of the pairs that an earlier run recorded, as keys. */
  long findings; /* Among those. */
} Journal;

/* Takes over the header. Earlier records are kept if they were written under the same one. Waits
   for any other process that has the file. On failure the cause is in errno. The journal must be
   closed in either case. */
bool journal_open(Journal *journal, const char *path, json_t *header);
bool journal_has(const Journal *journal, long pair);
bool journal_close(Journal *journal);

#endif
