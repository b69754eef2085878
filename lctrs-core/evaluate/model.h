/* Evaluation under the solver's last model, or on the inputs that an oracle gives. */
#ifndef LCTRS_EVALUATE_MODEL_H
#define LCTRS_EVALUATE_MODEL_H

#include "lctrs-core/entail/solver.h"

/* Set the first two fields, or `terms` and `oracle`, and leave the rest zero. */
typedef struct {
  Terms *terms;
  Solver *solver;
  Term *(*oracle)(void *context, Term *input); /* Takes the solver's place. */
  /* May give the value of any term, or else NULL, before the theories do. */
  Term *(*intercept)(void *context, Term *term);
  void *context;
  Table values;
  TermVector inputs; /* Each unknown that was asked for, with literal arguments, then its value. */
} Model;

/* Gives values to variables, uninterpreted applications and parts of unknown memories and arrays,
   and lets the builtin theories do the rest. Opaque symbols get none, so a result that depends on
   one is not a literal. */
Term *model_evaluate(Model *model, Term *term);
void model_free(Model *model);

#endif
