/* A position is a position in a configuration: a list of argument numbers and map keys. It may end
   with an identifier at which an array is read. */
#ifndef LCTRS_REWRITE_POSITION_H
#define LCTRS_REWRITE_POSITION_H

#include "lctrs-core/term/term.h"

/* NULL when there is no such position, or it is in an array. */
Term *position_get(Term *configuration, const Term *position);
/* The same, but reads arrays too. */
Term *position_read(Terms *terms, Term *configuration, const Term *position);
/* The position must exist. */
Term *position_set(Terms *terms, Term *configuration, const Term *position, Term *value);

/* What is left of an array without its last updates at identifiers. */
Term *position_array_base(Term *array);

typedef struct {
  Term *position, *a, *b; /* b is NULL for a key that only `a` has. */
} Difference;
typedef VECTOR(Difference) DifferenceVector;

/* The outermost places where two configurations have different symbols or builtin values. Keys that
   only the map `b` has do not count. Arrays that update one array at identifiers differ at those.
   The caller frees the result. */
DifferenceVector position_differences(Terms *terms, Term *a, Term *b);

#endif
