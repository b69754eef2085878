/* Inputs on which a simulation is false, shown by running both sides to their ends. */
#ifndef LCTRS_SEARCH_SAMPLED_COUNTEREXAMPLE_H
#define LCTRS_SEARCH_SAMPLED_COUNTEREXAMPLE_H

#include "lctrs-core/search/sampled/sample.h"

typedef struct {
  Term *ends[SIDES]; /* NULL for a side that runs for ever. Both are NULL if none was found. */
  TermVector inputs; /* Each unknown that the runs read, then its value. The caller frees it. */
} Counterexample;

/* Tries `model` first, which is laid out like `inputs`. Each integer input is then brought as near
   to 0 as the others allow, within a budget. */
Counterexample counterexample_find(Terms *terms, const Query *query, const TermVector *model);

#endif
