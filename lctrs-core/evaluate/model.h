/* Evaluation under the solver's last model. */
#ifndef LCTRS_EVALUATE_MODEL_H
#define LCTRS_EVALUATE_MODEL_H

#include "lctrs-core/entail/solver.h"

/* Set `solver`, and leave the rest zero unless the inputs are to come from elsewhere. */
typedef struct {
  Solver *solver;
  Term *(*oracle)(void *context, Term *input); /* Takes the solver's place. */
  void *context;
  Table values;
  TermVector inputs; /* Each unknown that was asked for, with literal arguments, then its value. */
} Model;

/* Gives values to variables, uninterpreted applications and bytes of unknown memories, and lets the
   builtin theories do the rest. Opaque symbols get none, so a result that depends on one is not a
   literal. */
Term *model_evaluate(Model *model, Term *term);
void model_free(Model *model);

#endif
