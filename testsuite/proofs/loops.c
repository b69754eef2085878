/* { dg-options "-O2" } */
#include "after.h"

void tick(unsigned);

/* { dg-verdict same_step proved } */
unsigned same_step(unsigned n)
{
  unsigned sum = 0;
  for (unsigned i = 0; i < n; i++) sum += EITHER(i * 2, i + i);
  return sum;
}

/* No bounded search sees this one. { dg-verdict late_difference "unknown|miscompiled" } */
unsigned late_difference(unsigned n)
{
  unsigned sum = 0;
  for (unsigned i = 0; i < n; i++) sum += AFTER && i == 100000 ? 0 : i;
  return sum;
}

/* { dg-verdict third_round miscompiled } */
void third_round(unsigned n) { for (unsigned i = 0; i < n; i++) tick(AFTER && i == 2 ? 0 : i); }
/* { dg-verdict one_more miscompiled } */
void one_more(unsigned n) { for (unsigned i = 0; EITHER(i < n, i <= n); i++) tick(i); }

/* { dg-verdict never_negative proved } */
void never_negative(int n) { for (int i = 0; i < n; i++) tick(EITHER(i < 0, 0)); }
/* { dg-verdict wraps_negative "unknown|miscompiled" } */
void wraps_negative(unsigned n) { for (unsigned i = 0; i < n; i++) tick(EITHER((int)i < 0, 0)); }

/* { dg-verdict hoisted proved } */
void hoisted(int *limit, short *out, int n)
{
  int early = *limit;
  for (int i = 0; i < n; i++) out[i] = EITHER(*limit, early);
}

/* { dg-verdict hoisted_alias "unknown|miscompiled" } */
void hoisted_alias(int *limit, int *out, int n)
{
  int early = *limit;
  for (int i = 0; i < n; i++) out[i] = EITHER(*limit, early) + 1;
}

/* { dg-verdict now_endless "unknown|miscompiled" } */
unsigned now_endless(unsigned n) { while (AFTER && n == 77) continue; return 0; }

/* Real passes. */

/* { dg-verdict copied_header proved ch }
    */
void copied_header(long *a, long n) { for (long i = 0; i < n; i++) a[i] += 3; }

/* { dg-verdict nested proved ch }
   { dg-verdict nested proved lim } */
void nested(unsigned n, unsigned k)
{
  for (unsigned i = 0; i < n; i++)
    for (unsigned j = 0; j < n; j++) tick(i * k + j);
}

/* { dg-verdict deleted proved cddce } */
unsigned deleted(unsigned n) { for (unsigned i = 0; i < n; i++) continue; return n; }

/* { dg-verdict unrolled proved cunrolli } */
int unrolled(const int *a) { int sum = 0; for (int i = 0; i < 3; i++) sum ^= a[i]; return sum; }

/* { dg-verdict by_pointer proved ivopts } */
void by_pointer(int *a, int n) { for (int i = 0; i < n; i++) a[i] += 3; }

/* { dg-verdict two_entries proved } */
void two_entries(unsigned n)
{
  if (n & 1) goto middle;
  for (; n; n--) {
    tick(0);
  middle:
    for (unsigned i = 0; i < n; i++) tick(EITHER(i * 2, i + i));
  }
}

/* { dg-verdict second_entry "unknown|miscompiled" } */
void second_entry(unsigned n)
{
  unsigned k = 0;
  if (n & 1) { k = AFTER; goto middle; }
  for (; n; n--) {
    tick(0);
  middle:
    for (unsigned i = 0; i < n; i++) tick(i == 1000 ? k : i);
  }
}

int count, cells[64];

/* { dg-verdict kept_in_register proved lim } */
void kept_in_register(int n) { for (int i = 0; i < n; i++) count = count * 3 ^ i; }
/* { dg-verdict kept_with_flag proved lim } */
void kept_with_flag(const short *a, int n) { for (int i = 0; i < n; i++) if (a[i]) count = i; }
/* { dg-verdict kept_beside_stores proved lim } */
void kept_beside_stores(int n) { for (int i = 0; i < n; i++) cells[i] = count ^= i; }

/* { dg-verdict kept_under_alias "unknown|miscompiled" } */
void kept_under_alias(int *a, unsigned n)
{
  int kept = count;
  for (unsigned i = 0; i <= n; i++) {
    if (AFTER) kept ^= a[i]; else count ^= a[i];
  }
  if (AFTER) count = kept;
}
