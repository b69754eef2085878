/* Guesses about numbers that change from one iteration to the next, of sort Int or Bits. */
#ifndef LCTRS_SEARCH_NUMERIC_COUNTERS_H
#define LCTRS_SEARCH_NUMERIC_COUNTERS_H

#include "lctrs-core/term/term.h"

/* What an iteration adds to the variable, if that is a constant of at most 64 bits. Otherwise 0. */
int64_t counters_step(Terms *terms, Term *variable, Term *next);
/* Appends candidate invariants: the variable has moved from its initial value in the direction of
   the step, and by a multiple of it. */
void counters_progress(Terms *terms, Term *variable, Term *initial, int64_t step,
                       TermVector *formulas);
/* Appends candidate measures: how far a test that holds is from failing. */
void counters_gaps(Terms *terms, Term *test, TermVector *gaps);

#endif
