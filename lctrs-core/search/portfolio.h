/* Finds circularities. Nothing here is trusted: the guesses go to the kernel. */
#ifndef LCTRS_SEARCH_PORTFOLIO_H
#define LCTRS_SEARCH_PORTFOLIO_H

#include "lctrs-core/tactics/refinement.h"

/* The `failure` of a run for which the solver's budget was too small, by its address. */
extern const char search_out_of_budget[];

/* Gives the query its loops, and may change its orders. `last` is the kernel's run on the query as
   it is left; the caller frees it. */
void search_refinement(Query *query, Solver *solver, Refinement *last);

#endif
