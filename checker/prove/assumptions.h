/* A snapshot's own declarations give it its meaning. A goal has one context for both sides, so that
   what the pass left alone is one term. This holds that context against the declarations of each
   side: a difference only adds to what is proved, or has a name, or bars the proof. */
#ifndef CHECKER_PROVE_ASSUMPTIONS_H
#define CHECKER_PROVE_ASSUMPTIONS_H

#include "checker/program/checker.h"

/* docs/verdicts.md says what each means. */
typedef enum {
  ASSUMES_ALIASING,
  ASSUMES_ALIGNMENT,
  ASSUMES_ALLOCATION_ELISION,
  ASSUMES_CALLEE_ATTRIBUTES,
  ASSUMES_CONTRACTION,
  ASSUMES_COPIED_LOCALS,
  ASSUMES_DEAD_CODE,
  ASSUMES_ESCAPE,
  ASSUMES_IPA_PARAMETERS,
  ASSUMES_POW_SQUARE,
  ASSUMES_PRIVATE_STORAGE,
  ASSUMES_VARIABLE_ATTRIBUTES,
  ASSUMES_COUNT
} AssumptionKind;

typedef struct {
  bool taken[ASSUMES_COUNT];
  bool has_mismatch; /* No assumption covers some difference. */
} Assumptions;

/* A pair that cannot be read has none. */
Assumptions assumptions_of(Checker *checker, const Pair *pair);
/* They last until the next request. */
Names assumptions_names(Checker *checker, const Assumptions *assumptions);

#endif
