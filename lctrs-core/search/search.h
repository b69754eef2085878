/* Finds the circularities of a refinement. Nothing here is trusted: each guess goes to the kernel,
   and what the kernel doubts is withdrawn. */
#ifndef LCTRS_SEARCH_H
#define LCTRS_SEARCH_H

#include "lctrs-core/proof/refinement.h"

/* Gives the query its loops, and may change its orders. `last` is the kernel's run on the query as
   it is left; the caller frees it. */
RefinementResult search_refinement(Query *query, Solver *solver, Refinement *last);

#endif
