/* The tactic for full and partial simulations. Nothing here is trusted. */
#ifndef LCTRS_TACTICS_SIMULATION_H
#define LCTRS_TACTICS_SIMULATION_H

#include "lctrs-core/kernel/kernel.h"

typedef struct {
  const Theorem *theorem; /* If there is no failure. The caller frees it. */
  const char *failure;    /* NULL when every goal was derived. */
  unsigned goal;          /* The one that was not. */
  bool mirrored;          /* It was not derived from right to left. `stuck` is mirrored too. */
  Goal stuck;             /* Where its derivation stopped. */
} SimulationResult;

/* Derives each formula of G from G and B, in both directions for an equivalence. The claims hold
   only if all are derived. */
SimulationResult simulation_check(const Query *query, Solver *solver);
/* Whether one formula can be derived, in one direction. That proves nothing by itself. */
bool simulation_derives(const Query *query, Solver *solver, unsigned goal);
/* A base case of which a side can still step, or NULL. */
const Goal *simulation_unfinished_base(const Query *query, Solver *solver);

#endif
