#include "after.h"

int first(int), second(int);
int square(int) __attribute__((const));
int peek(void) __attribute__((pure));
int global;
volatile int port;

/* { dg-verdict same_argument proved } */
int same_argument(int x) { return first(EITHER(x * 2, x + x)); }
/* { dg-verdict other_argument miscompiled } */
int other_argument(unsigned x) { return first(EITHER(x * 2, x * x)); }
/* { dg-verdict swapped miscompiled } */
void swapped(void) { if (AFTER) second(1); first(1); if (!AFTER) second(1); }
/* { dg-verdict dropped miscompiled } */
void dropped(void) { first(1); if (!AFTER) first(1); }
/* { dg-verdict store_after_call "unknown|miscompiled" } */
void store_after_call(void) { if (!AFTER) global = 1; first(0); global = 1; }
/* { dg-verdict kept_over_call "unknown|miscompiled" } */
int kept_over_call(void) { global = 1; first(0); return EITHER(global, 1); }
/* { dg-verdict above_a_call "introduces-ub division" } */
unsigned above_a_call(unsigned x) { unsigned early = AFTER ? 9 / x : 0; first(x); return EITHER(9 / x, early); }

/* { dg-verdict const_reused proved } */
int const_reused(int x) { int a = square(x); global = 1; return EITHER(square(x), a); }
/* { dg-verdict pure_reused proved } */
int pure_reused(void) { int a = peek(); return EITHER(peek(), a); }
/* { dg-verdict pure_after_store "unknown|miscompiled" } */
int pure_after_store(void) { int a = peek(); global = 1; return EITHER(peek(), a); }
/* { dg-verdict const_speculated "partial new-ub" } */
int const_speculated(int x) { int a = AFTER ? square(x) : 0; return x ? EITHER(square(x), a) : 0; }

/* { dg-verdict volatile_kept proved } */
int volatile_kept(void) { global = 1; port = 2; return EITHER(global, 1); }
/* { dg-verdict volatile_sees_store miscompiled } */
int volatile_sees_store(void) { char a[2] = {1, EITHER(2, 3)}; return ((volatile char *)a)[1]; }
/* { dg-verdict volatile_misses_store proved } */
int volatile_misses_store(void) { char a[2] = {EITHER(2, 3), 1}; return ((volatile char *)a)[1]; }
/* What a volatile pointer gives is not a local that never escaped.
   { dg-verdict volatile_pointer "proved|unknown|partial" } */
int *volatile somewhere;
int volatile_pointer(void)
{
  int local = 4, *volatile own = &local;
  *somewhere = 0;
  return EITHER(local, 4);
}
/* { dg-verdict volatile_merged miscompiled } */
void volatile_merged(void) { if (!AFTER) port = 1; port = 1; }
/* { dg-verdict volatile_reused miscompiled } */
int volatile_reused(void) { int a = port; return EITHER(port, a); }

static inline int countdown(int n) { if (n) return n; global = countdown(1); return 0; }
/* { dg-verdict inlines_recursive proved einline } */
int inlines_recursive(void) { return countdown(0); }
static inline float halved(x) float x; { return x / 2; }
/* { dg-verdict converts_argument "proved|unknown|unsupported" einline } */
float converts_argument(void) { return halved(3.0); }

int (*handler)(int);
/* { dg-verdict resolves_pointer proved fre } */
int resolves_pointer(int x) { handler = square; return handler(x); }
/* { dg-verdict resolves_wrongly "unknown|miscompiled" } */
int resolves_wrongly(int x) { handler = x ? square : first; return EITHER(handler(x), square(x)); }
static inline int applies(int (*f)(int), int x) { return f(x); }
/* { dg-verdict inlines_applied proved einline } */
int inlines_applied(int x) { return applies(square, x); }
/* { dg-verdict chooses_function proved ccp } */
int chooses_function(int x) { int (*f)(int) = first; if (x) f = second; return f(x); }

struct large { long a, b, c; } gives(struct large);
void stop(int) __attribute__((noreturn)), vary(int, ...);
/* { dg-verdict passes_struct proved } */
long passes_struct(long x) { struct large s = {x, x}; s.b = EITHER(s.a, x); return gives(s).c; }
/* { dg-verdict passes_other_struct miscompiled } */
long passes_other_struct(long x) { struct large s = {x, x}; s.c = AFTER; return gives(s).c; }
/* { dg-verdict stops proved } */
int stops(int x) { if (x) stop(x); return EITHER(x, 0); }
/* { dg-verdict stops_late miscompiled } */
void stops_late(int x) { if (AFTER) first(x); stop(x); }
/* { dg-verdict varies miscompiled } */
void varies(int x) { if (AFTER) vary(1, x); else vary(1, x, x); }
/* { dg-verdict atomic_kept proved } */
int atomic_kept(int *p, int x) { return __atomic_fetch_add(p, EITHER(x | x, x), __ATOMIC_SEQ_CST); }
/* { dg-verdict atomic_weakened "unknown|miscompiled" } */
int atomic_weakened(int *p) { return __atomic_load_n(p, EITHER(__ATOMIC_ACQUIRE, __ATOMIC_RELAXED)); }
/* { dg-verdict over_fence "unknown|miscompiled" } */
int over_fence(void) { int a = global; __atomic_thread_fence(__ATOMIC_SEQ_CST); return EITHER(global, a); }
