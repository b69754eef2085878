/* { dg-options "-O2" } */
#include "after.h"

void keep(void *);
int global;

/* { dg-verdict restricted proved } */
int restricted(int *restrict p, int *q) { *p = 1; *q = 2; return EITHER(*p, 1); }
/* { dg-verdict restricted_and_global proved } */
int restricted_and_global(int *restrict p) { global = 1; *p = 2; return EITHER(global, 1); }
/* { dg-verdict restricted_and_loaded proved } */
int restricted_and_loaded(int *restrict p, int **q) { *p = 1; **q = 2; return EITHER(*p, 1); }
/* { dg-verdict based_on_it miscompiled } */
int based_on_it(int *restrict p, int i) { *p = 1; p[i] = 2; return EITHER(*p, 1); }
/* { dg-verdict based_by_choice miscompiled } */
int based_by_choice(int *restrict p, int *q, int i) { *p = 1; *(i ? p : q) = 2; return EITHER(*p, 1); }
/* { dg-verdict based_through_memory "miscompiled|unknown" } */
int based_through_memory(int *restrict p, int **q) { keep(p); *p = 1; **q = 2; return EITHER(*p, 1); }
/* { dg-verdict neither_restricted miscompiled } */
int neither_restricted(int *restrict p, int *q, int *r) { *p = 0; *q = 1; *r = 2; return EITHER(*q, 1); }

/* { dg-verdict two_blocks proved } */
int two_blocks(int *q)
{
  int *a = __builtin_malloc(4), *b = __builtin_malloc(4);
  *a = 1; *b = 2; *q = 3; global = 4;
  return EITHER(*a, 1);
}
/* { dg-verdict published_block "miscompiled|unknown" } */
int published_block(int **q) { int *a = __builtin_malloc(4); keep(a); *a = 1; **q = 2; return EITHER(*a, 1); }
/* { dg-verdict grown_block "miscompiled|unknown" } */
int grown_block(int *q) { int *a = __builtin_realloc(q, 8), *b = a; keep(&b); *a = 1; *b = 2; return EITHER(*a, 1); }
