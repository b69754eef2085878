/* Values for the terms of a dry run, to tell which of them may be equal in a loop. Inputs get small
   arbitrary values, and the counters of earlier loops those of their last iterations. */
#ifndef LCTRS_SEARCH_INVARIANTS_VALUATION_H
#define LCTRS_SEARCH_INVARIANTS_VALUATION_H

#include "lctrs-core/search/invariants/guess.h"
#include "limits/limits.h"

typedef struct {
  const Search *search;
  const Refinement *run;
  const CutPoint *cut;
  uint64_t seeds[VALUATIONS];
  Table values[VALUATIONS];
} Valuations;

/* Prefers values with which a run gets into the loop. */
Valuations valuations_new(const Search *search, const Refinement *run, const CutPoint *cut);
/* The literal by which one number exceeds another under each valuation, or NULL. */
Term *valuations_distance(Valuations *valuations, Term *a, Term *b);
/* A value for which loads give small numbers, and each comparison of two values is a coin's toss.
   `known` maps terms to their values, and grows. */
Term *valuations_toss(const Valuations *valuations, uint64_t seed, Table *known, Term *term);
void valuations_free(Valuations *valuations);

static inline bool valuations_agree(Valuations *valuations, Term *a, Term *b) {
  const Term *distance = valuations_distance(valuations, a, b);
  return distance && term_is_value(distance, 0);
}

#endif
