/* A fast and incomplete decision procedure for the builtin theories: cases, equations, linear
   arithmetic on words, and loads. It never reasons bit by bit, which is left to the solver. */
#ifndef LCTRS_ENTAIL_CDCL_DECIDE_H
#define LCTRS_ENTAIL_CDCL_DECIDE_H

#include "lctrs-core/term/term.h"

/* Formulas to draw on as the need arises. */
typedef struct {
  void *context;
  /* Appends candidates that may bear on a term or, given NULL, on anything. */
  void (*suggest)(void *context, Term *term, TermVector *candidates);
  /* A formula under which the candidate holds. */
  Term *(*guard)(void *context, Term *candidate);
  /* Whether a formula is seen at once to hold. */
  bool (*holds)(void *context, Term *formula);
} Hypotheses;

typedef enum {
  DECIDED_VALID,
  DECIDED_DOUBTFUL, /* It fails in a model. */
  DECIDED_INEXACT,  /* The same, but the model gets a bit-level operation wrong. */
  DECIDED_NOTHING   /* The work or the reach ran out. */
} Decided;

typedef struct {
  unsigned reach; /* How far from the goal to look. */
  uint64_t work;
} ResourceLimit;

/* Whether the goal follows from the hypotheses. Adds its work to *spent. */
Decided decide_validity(Terms *terms, const Hypotheses *hypotheses, Term *goal,
                        ResourceLimit resources, uint64_t *spent);

#endif
