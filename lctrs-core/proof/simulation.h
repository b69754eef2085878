/* The proof systems for full and partial simulation: Axiom, Base, Circ and Step. */
#ifndef LCTRS_SIMULATION_H
#define LCTRS_SIMULATION_H

#include "lctrs-core/proof/query.h"
#include "lctrs-core/rewrite/rewrite.h"
#include "lctrs-core/solve/solver.h"

/* The solver's budget for an effort of 1. */
enum { SIMULATION_UNITS = 200000000 };

typedef struct {
  const char *failure; /* NULL when every goal was derived. */
  unsigned goal;       /* The one that was not. */
  Goal stuck;          /* Where its derivation stopped. */
} SimulationResult;

/* Derives each formula of G from G and B. The claims hold only if all are derived. */
SimulationResult simulation_check(const Query *query, Solver *solver);

/* successors.c */

typedef struct {
  Solver *solver;
  Derivative derivative;
} Stepper;

typedef struct {
  Term *configuration;
  Term *constraint; /* The whole of it. */
  const Rule *rule;
} Move;
typedef VECTOR(Move) MoveVector;

/* Appends the successors of a constrained term that may be feasible, unfolding axiomatized symbols
   where a rule needs to see into them. Returns the constraint under which there is none, or NULL if
   successors may be missing. */
Term *stepper_successors(Stepper *stepper, Term *configuration, Term *constraint,
                         MoveVector *moves);
/* False only when the constraint is certain to have no model. */
bool stepper_feasible(Solver *solver, Term *constraint);

#endif
