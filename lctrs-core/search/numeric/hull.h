/* The linear relations that all of some rows of integers satisfy. They are worked out modulo a
   prime, so they are only guesses. */
#ifndef LCTRS_SEARCH_NUMERIC_HULL_H
#define LCTRS_SEARCH_NUMERIC_HULL_H

#include "lctrs-core/term/term.h"

typedef struct {
  unsigned columns;
  uint64_t *rows; /* In reduced echelon form. Row i is zero unless it starts in column i. */
} Hull;

Hull hull_new(unsigned columns);
void hull_free(Hull *hull);
/* An entry that is not a number counts as arbitrary. Returns whether a relation was lost. */
bool hull_add(Hull *hull, Term *const *row);
/* Looks for small coefficients with: coefficients[column] * x[column] = the sum of
   coefficients[i] * x[i] over i < column. The former is positive, and those of the columns that
   have such a relation themselves are 0. */
bool hull_relation(const Hull *hull, unsigned column, int64_t *coefficients);

#endif
