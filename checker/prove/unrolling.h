#ifndef CHECKER_PROVE_UNROLLING_H
#define CHECKER_PROVE_UNROLLING_H

#include "checker/program/problem.h"
#include "lctrs-core/tactics/refinement.h"

/* Whether someone waits for this pair, with more than the least effort, and it is undecided, and
 * its runs seem to be short. */
bool unrolling_is_due(const Problem *problem, Outcome outcome);
/* Whether the pair is proved with no circularity, and with a larger budget. The caller frees the
   query and the kernel's last run either way. */
bool unrolling_prove(const Problem *problem, Query *query, Refinement *run);

#endif
