/* The search for the circularities and the measures of a simulation. */
#ifndef LCTRS_SEARCH_SAMPLED_SIMULATE_H
#define LCTRS_SEARCH_SAMPLED_SIMULATE_H

#include "lctrs-core/tactics/simulation.h"

/* Gives the query circularities if it has none, and measures if it has none. May raise its bound,
   unless that was given. The result is the kernel's, on the query as it is left. */
SimulationResult search_simulation(Query *query, Solver *solver);

#endif
