/* The proof systems for full and partial simulation: Axiom, Base, Circ and Step, and Wait for
   formulas with a measure. docs/paper.md says why they are sound. */
#ifndef LCTRS_SIMULATION_H
#define LCTRS_SIMULATION_H

#include "lctrs-core/entail/solver.h"
#include "lctrs-core/query/query.h"
#include "lctrs-core/rewrite/rewrite.h"

/* The solver's budget for an effort of 1. */
enum { SIMULATION_UNITS = 50000000 };

typedef struct {
  const char *failure; /* NULL when every goal was derived. */
  unsigned goal;       /* The one that was not. */
  bool mirrored;       /* It was not derived from right to left. `stuck` is mirrored too. */
  Goal stuck;          /* Where its derivation stopped. */
} SimulationResult;

/* Derives each formula of G from G and B, in both directions for an equivalence. The claims hold
   only if all are derived. */
SimulationResult simulation_check(const Query *query, Solver *solver);
/* Derives one formula, in one direction. That proves nothing by itself. */
SimulationResult simulation_derive(const Query *query, Solver *solver, unsigned goal);
/* A base case of which a side can still step, or NULL. */
const Goal *simulation_unfinished_base(const Query *query, Solver *solver);

/* successors.c */

typedef struct {
  Solver *solver;
  Derivative derivative;
  bool lazy; /* Keeps successors without asking the solver whether they are feasible. */
} Stepper;

typedef struct {
  Term *configuration;
  Term *constraint; /* The whole of it. */
  const Rule *rule;
} Move;
typedef VECTOR(Move) MoveVector;

/* Steppers with different names have different free variables. Free it with stepper_free. */
Stepper stepper_new(Solver *solver, Language language, const char *name);
void stepper_free(Stepper *stepper);
/* Appends the successors of a constrained term that may be feasible, unfolding axiomatized symbols
   where a rule needs to see into them. Returns a constraint that holds wherever there is none, or
   NULL if successors may be missing. */
Term *stepper_successors(Stepper *stepper, Term *configuration, Term *constraint,
                         MoveVector *moves);
/* False only when the constraint is certain to have no model. */
bool stepper_feasible(Solver *solver, Term *constraint);

/* choices.c: a disjunction of instances of the formula, with values for the stepper's free
   variables from number `first` on. It implies that there are such values. */
Term *stepper_choose(const Stepper *stepper, Term *formula, unsigned first);

#endif
