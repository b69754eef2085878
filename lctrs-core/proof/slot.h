/* A slot is a position in a configuration: a list of argument numbers and map keys. */
#ifndef LCTRS_SLOT_H
#define LCTRS_SLOT_H

#include "lctrs-core/term/term.h"

/* NULL when there is no such position. */
Term *slot_get(Term *configuration, const Term *slot);
/* The position must exist. */
Term *slot_set(Terms *terms, Term *configuration, const Term *slot, Term *value);

typedef struct {
  Term *slot, *a, *b; /* b is NULL for a key that only `a` has. */
} Difference;
typedef VECTOR(Difference) DifferenceVector;

/* The outermost places where two configurations have different symbols or builtin values. Keys that
   only `b` has do not count. The caller frees the result. */
DifferenceVector slot_differences(Terms *terms, Term *a, Term *b);

#endif
