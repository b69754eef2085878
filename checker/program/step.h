/* One step of a concrete run by the rules. The replay of a counterexample takes its steps here, and
   so do the runs that `make conform` holds against the machine's. */
#ifndef CHECKER_PROGRAM_STEP_H
#define CHECKER_PROGRAM_STEP_H

#include "lctrs-core/rewrite/rewrite.h"

/* Gives true, false, or any other term if the condition has no value. */
typedef Term *Decide(void *context, Term *condition);

/* All three are NULL if no rule applies. Otherwise one is not. */
typedef struct {
  const Successor *taken;
  const Requirement *broken;
  Term *undecided; /* What was made of a condition that has no value. */
} ConcreteStep;

/* Chooses among the successors of a derivative that has been computed. */
ConcreteStep step_choose(const Terms *terms, const Derivative *derivative, Decide *decide,
                         void *context);

#endif
