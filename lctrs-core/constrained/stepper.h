/* The derivative of a constrained term, for rules that may choose. */
#ifndef LCTRS_CONSTRAINED_STEPPER_H
#define LCTRS_CONSTRAINED_STEPPER_H

#include "lctrs-core/entail/solver.h"
#include "lctrs-core/rewrite/rewrite.h"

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
