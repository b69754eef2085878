/* The runs of one side with few iterations of each loop, as formulas. Longer runs are dropped, so
   this proves nothing. */
#ifndef CHECKER_REFUTE_UNROLLED_H
#define CHECKER_REFUTE_UNROLLED_H

#include "lctrs-core/tactics/executor.h"

typedef struct {
  Executor executor; /* Its leaves are the ends of the runs. */
  Term *admissible;  /* As far as it is defined, the run is one that a counterexample may take. */
  Term *defined;
  Table formulas; /* Of paths. */
} Unrolled;

typedef struct {
  Language language;
  Term *start, *order;
  unsigned iterations;
  uint64_t step_limit;
} Unrolling;

/* False if the leaves may miss a run within the bound. It is to be freed either way, and may not
 * move. */
bool unrolled_run(Unrolled *runs, Terms *terms, Unrolling unrolling);
/* That the run takes this path. */
Term *unrolled_takes(Unrolled *runs, const Path *path);
void unrolled_free(Unrolled *runs);

#endif
