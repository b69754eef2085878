/* { dg-options "-O2" } */
#include "after.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void use(void *), other(void);
void *kept;

/* { dg-verdict unused_block proved cddce } */
int unused_block(int x) { int *p = malloc(8); p[1] = x; x = p[1] + 1; free(p); return x; }
/* { dg-verdict unused_on_stack proved cddce } */
int unused_on_stack(int n) { int a[n]; a[0] = n; other(); return a[0]; }
/* { dg-verdict block_over_call proved } */
int block_over_call(void) { int *p = malloc(4); *p = 3; other(); return EITHER(*p, 3); }
/* { dg-verdict given_away_block "unknown|miscompiled" } */
int given_away_block(void) { int *p = malloc(4); *p = 3; kept = p; other(); return EITHER(*p, 3); }
/* { dg-verdict lent_block "unknown|miscompiled" } */
size_t lent_block(void) { char *p = calloc(4, 1); if (!AFTER) *p = 3; return strlen(p); }
/* { dg-verdict wrong_in_block miscompiled } */
int wrong_in_block(unsigned i) { int *p = calloc(4, 4); p[EITHER(1, 2)] = 3; return p[i & 3]; }
/* { dg-verdict past_the_block "partial new-ub" } */
void past_the_block(void) { char *p = malloc(4); p[EITHER(3, 4)] = 1; free(p); }
/* { dg-verdict block_after_free "partial new-ub" } */
void block_after_free(void) { char *p = malloc(4); if (!AFTER) *p = 1; free(p); if (AFTER) *p = 1; }
/* { dg-verdict leaks "unknown|miscompiled" } */
void leaks(void) { char *p = malloc(4); if (!AFTER) free(p); }
/* { dg-verdict blocks_in_loop proved } */
int blocks_in_loop(int n)
{
  int sum = 0;
  while (n--) { int *p = malloc(4); *p = n; other(); sum ^= EITHER(*p, n); free(p); }
  return sum;
}
/* { dg-verdict cleared_before_free proved dse } */
void cleared_before_free(long *p) { p[2] = 0; free(p); }

/* { dg-verdict last_restore proved fab } */
void last_restore(int n) { char a[n]; use(a); }
/* { dg-verdict early_restore "unknown|miscompiled" } */
void early_restore(int n)
{
  void *top = __builtin_stack_save(), *p = __builtin_alloca(n);
  if (AFTER) __builtin_stack_restore(top);
  use(p);
}
/* { dg-verdict dead_result "unknown|proved" isolate-paths } */
void *dead_result(void) { return __builtin_alloca(4); }

/* { dg-verdict only_lent proved } */
int only_lent(char c) { char a[4] = {c}; int n = strlen(a); other(); return n + EITHER(a[0], c); }
/* { dg-verdict lent_again "unknown|miscompiled" } */
size_t lent_again(char c) { char a[4] = {c}; size_t n = strlen(a); a[0] = 0; return EITHER(strlen(a), n); }
/* { dg-verdict lent_to_writer "unknown|miscompiled" } */
int lent_to_writer(char *s) { char a[4] = {1}; strncpy(a, s, 4); return EITHER(a[0], 1); }
/* { dg-verdict no_longer_given "unknown|miscompiled" } */
void no_longer_given(void) { int a = 1; if (!AFTER) kept = &a; other(); }
static void set(int *p) { *p = 2; }
/* { dg-verdict set_then_exit proved einline } */
void set_then_exit(void) { int a; set(&a); exit(a); }
/* { dg-verdict seen_at_exit "unknown|miscompiled" } */
void seen_at_exit(void) { int a = 1; kept = &a; if (!AFTER) a = 2; exit(0); }
/* { dg-verdict never_equal proved } */
int never_equal(int **p) { int a; return EITHER(*p == &a, 0); }
/* { dg-verdict may_be_equal "unknown|miscompiled" } */
int may_be_equal(int **p) { int a; kept = &a; return EITHER(*p == &a, 0); }

int fill(long *), many;
/* { dg-verdict splits_off_local proved fnsplit } */
static inline int splits_off_local(int x)
{
  long a[4];
  if (!x) return 0;
  return fill(a) + fill(a + 1) + fill(a + 2) + fill(a + 3) + a[0];
}
int calls_split(int x) { return splits_off_local(x) + splits_off_local(many); }
