/* What GCC records about values is owed by the pass that records it. Stale notes are in ../miscompiles. */
/* { dg-options "-O2" } */
#include "after.h"

void take(unsigned), look(int *) __attribute__((nonnull));

/* { dg-verdict range proved evrp } */
void range(unsigned x) { take(x % 10 + 5); }
/* { dg-verdict bits proved ccp } */
void bits(unsigned x) { take(x * 4 + 8); }
/* { dg-verdict not_null proved evrp } */
int not_null(int *p) { return *p + (p == 0); }
/* { dg-verdict aligned proved ccp } */
int aligned(char *p) { char *q = __builtin_assume_aligned(p, 16); return (long)(q + 32) & 15; }
/* { dg-verdict passes_null "introduces-ub null" } */
void passes_null(int *p) { if (p || AFTER) look(p); else __builtin_trap(); }

/* { dg-verdict short_quotient proved evrp } */
void short_quotient(short a, short b) { take(a / b); }
/* { dg-verdict short_remainder proved evrp } */
void short_remainder(short a, short b) { take(a % b); }
/* { dg-verdict large_quotient miscompiled } */
int large_quotient(short a, short b) { return EITHER(a / b == 32768, 0); }
/* { dg-verdict large_remainder miscompiled } */
int large_remainder(short a, short b) { return EITHER(a % b == -32767, 0); }
