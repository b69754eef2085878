/* { dg-options "-O2" } */
#include "after.h"

struct huge { char bytes[100000]; };
void take(struct huge), use(void *);
extern int maybe __attribute__((weak));

/* { dg-verdict computed proved } */
int computed(int x)
{
  void *to = x ? &&one : &&two;
  goto *to;
one: return EITHER(x != 0, 1);
two: return 2;
}
/* { dg-verdict computed_wrongly miscompiled } */
int computed_wrongly(int x)
{
  void *to = EITHER(x > 0, x >= 0) ? &&one : &&two;
  goto *to;
one: return 1;
two: return 2;
}

/* { dg-verdict asm_jumps proved } */
int asm_jumps(int x) { asm goto("" : : "r"(x) : : away); return 0; away: return EITHER(x * 2, x + x); }
/* { dg-verdict asm_jumps_wrongly miscompiled } */
int asm_jumps_wrongly(int x) { asm goto("" : : "r"(x) : : away); return 0; away: return EITHER(x, 0); }

/* { dg-verdict variable_rows proved } */
int variable_rows(unsigned n, int (*rows)[n]) { rows[1][0] = 3; return EITHER(rows[1][0], 3); }
/* { dg-verdict wrong_row miscompiled } */
int wrong_row(unsigned char n, int (*rows)[n]) { return EITHER(rows[1][0], rows[0][1]); }
/* { dg-verdict variable_field miscompiled } */
int variable_field(unsigned char n, void *p) { struct { int a[n], b; } *s = p; return EITHER(s->b, s->a[0]); }

/* { dg-verdict passes_huge proved } */
void passes_huge(struct huge h, int x) { h.bytes[9] = EITHER(x * 2, x + x); take(h); }
/* { dg-verdict passes_other_huge "miscompiled|unknown" } */
void passes_other_huge(struct huge h) { h.bytes[90000] = AFTER; take(h); }

/* { dg-verdict weak_tested proved } */
int weak_tested(int x) { return &maybe ? maybe : EITHER(x * 2, x + x); }
/* { dg-verdict weak_assumed "miscompiled|unknown" } */
int weak_assumed(void) { return EITHER(&maybe != 0, 1); }

/* { dg-verdict to_the_end proved } */
void *to_the_end(char *p, char *q, unsigned n) { return EITHER(__builtin_mempcpy(p, q, n), (char *)__builtin_memcpy(p, q, n) + n); }
/* { dg-verdict to_the_start miscompiled } */
void *to_the_start(char *p, char *q, unsigned char n) { return EITHER(__builtin_mempcpy(p, q, n), __builtin_memcpy(p, q, n)); }

/* { dg-verdict by_distance proved } */
int by_distance(int i) { short to = i & 1 ? &&far - &&near : 0; goto *(&&near + to); near: return 1; far: return EITHER(i & 1, 1); }
/* { dg-verdict wrong_at_distance miscompiled } */
int wrong_at_distance(int i) { short to = i & 1 ? &&far - &&near : 0; goto *(&&near + to); near: return 1; far: return AFTER; }
