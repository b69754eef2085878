/* Concrete runs of the two sides of a claim, on made-up inputs. */
#ifndef LCTRS_SEARCH_SAMPLED_SAMPLE_H
#define LCTRS_SEARCH_SAMPLED_SAMPLE_H

#include "lctrs-core/constrained/stepper.h"
#include "lctrs-core/evaluate/model.h"
#include "lctrs-core/tactics/simulation.h"

typedef enum { ENDING_UNKNOWN, ENDING_TERMINAL, ENDING_CYCLE } Ending;

typedef struct {
  TermVector configurations;
  Ending ending;
  bool chose; /* Other runs from the same input may exist. */
} Trace;

/* Set the first four fields and leave the rest zero. Unknowns (variables, elements of unknown
   arrays, uninterpreted applications) get their values on first use, from the seed. */
typedef struct {
  Terms *terms;
  uint64_t seed;
  int magnitude;              /* Of most numbers. */
  const TermVector *literals; /* The others lie near these. */
  Table given;
  Model model;
  bool overflowed;
  unsigned cost; /* Of its runs, in steps. Running into a limit of the rewriter costs many. */
  Trace traces[SIDES];
} Sample;

/* Fixes the values of unknowns. The vector is laid out like a model's `inputs`. */
void sample_set(Sample *sample, const TermVector *given);
Term *sample_value(Sample *sample, Term *term);
/* Runs each side for at most `steps`. False when the inputs break the claim's constraint. */
bool sample_run(Sample *sample, const Query *query, unsigned steps);
void sample_free(Sample *sample);
/* The integers in the claim that small inputs would not reach. The caller frees them. */
TermVector sample_literals(const Query *query);
/* Each unknown of the constraint, then its value in some model. Empty if none is found. */
TermVector sample_model(Solver *solver, Term *constraint);

static inline bool sample_is_scalar(const Term *term) {
  return term->sort->kind <= SORT_BITS;
}

#endif
