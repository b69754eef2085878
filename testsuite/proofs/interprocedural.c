/* Passes that rely on other functions. */
/* { dg-options "-O3" } */
#include "after.h"

struct pair { int first, second; };
int global, outside(int);
#define APART static __attribute__((noinline))

APART int scaled(int x, int by) { return outside(x * by); }
/* { dg-verdict specialized proved inline } */
int specialized(int x) { return scaled(x, 3); }
APART int first_of(const struct pair *p) { return outside(p->first); }
/* { dg-verdict by_value proved inline } */
int by_value(const struct pair *p) { return first_of(p); }
APART void sets_first(struct pair *p) { p->first = global; }
/* { dg-verdict over_summarized proved fre } */
int over_summarized(struct pair *p) { p->second = 2; sets_first(p); return p->second; }
/* { dg-verdict over_writer "unknown|miscompiled" } */
int over_writer(struct pair *p) { p->first = 2; sets_first(p); return EITHER(p->first, 2); }
/* { dg-verdict last_call proved tailc } */
int last_call(int x) { return outside(x + 1); }
