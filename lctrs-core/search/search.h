/* Finds circularities. Nothing here is trusted: the guesses go to the kernel, whose answer is
   the result. */
#ifndef LCTRS_SEARCH_H
#define LCTRS_SEARCH_H

#include "lctrs-core/proof/refinement.h"
#include "lctrs-core/proof/simulation.h"

/* Gives the query its loops, and may change its orders. `last` is the kernel's run on the query as
   it is left; the caller frees it. */
RefinementResult search_refinement(Query *query, Solver *solver, Refinement *last);
/* Gives the query circularities if it has none, and measures if it has none. May raise its bound,
   unless that was given. The result is the kernel's, on the query as it is left. */
SimulationResult search_simulation(Query *query, Solver *solver);

#endif
