/* What a callee may do to memory, and what it may take for granted. */
/* { dg-options "-O2" } */
#include "after.h"

void outside(void);
int global;

/* { dg-verdict load_across_call miscompiled } */
int load_across_call(void) { int early = global; outside(); return EITHER(global, early); }

/* { dg-verdict bytes_overlap miscompiled } */
int bytes_overlap(int *p, char *q) { *p = 1; *q = 2; return EITHER(*p, 1); }
/* { dg-verdict types_apart proved } */
int types_apart(int *p, float *q) { *p = 1; *q = 2; return EITHER(*p, 1); }

static __attribute__((noinline)) int apart(int *restrict p, int *restrict q) { *p = 1; *q = 2; return *p; }
/* { dg-verdict gains_restrict "unknown|miscompiled|introduces-ub" } */
int gains_restrict(int *p, int *q) { return EITHER((*p = 1, *q = 2, *p), apart(p, q)); }
