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

/* Loops that do not run in lockstep. A difference in round 100,000 is beyond any bounded search. */

#define PAIR(name, type, parameters, before, after)                                                \
  type name parameters { if (AFTER) { after } else { before } }

/* { dg-verdict by_twos proved }
   { dg-verdict by_twos_late "unknown|miscompiled" } */
#define ONES unsigned s = 0; for (int i = 0; i < n; i++) s = s * 3 + a[i]; return s;
#define TWOS(late) unsigned s = 0; int i = 0;                                                      \
  for (; i + 1 < n; i += 2) s = (s * 3 + a[i]) * 3 + a[i + !(late)];                               \
  if (i < n) s = s * 3 + a[i];                                                                     \
  return s;
PAIR(by_twos, unsigned, (unsigned *a, int n), ONES, TWOS(0))
PAIR(by_twos_late, unsigned, (unsigned *a, int n), ONES, TWOS(i == 100000))

/* { dg-verdict in_parts proved }
   { dg-verdict in_parts_gap "unknown|miscompiled" } */
#define PARTS(gap) unsigned s = 0; int i = 0;                                                      \
  for (; i < n && i < 100000; i++) s = s * 3 + a[i];                                               \
  for (i += gap; i < n; i++) s = s * 3 + a[i];                                                     \
  return s;
PAIR(in_parts, unsigned, (unsigned *a, int n), ONES, PARTS(0))
PAIR(in_parts_gap, unsigned, (unsigned *a, int n), ONES, PARTS(1))

/* An index that is widened early is right only if it does not wrap around.
   { dg-verdict widened proved }
   { dg-verdict widened_wraps "unknown|miscompiled|introduces-ub" } */
#define NARROW(type) unsigned s = 0; for (type i = k; i != n; i++) s = s * 3 + a[i]; return s;
#define WIDE(type) unsigned s = 0; for (long i = k; (type)i != n; i++) s = s * 3 + a[i]; return s;
PAIR(widened, unsigned, (unsigned *a, int k, int n), NARROW(int), WIDE(int))
PAIR(widened_wraps, unsigned, (unsigned *a, unsigned k, unsigned n), NARROW(unsigned), WIDE(unsigned))

/* { dg-verdict last_value proved }
   { dg-verdict last_value_early "unknown|miscompiled" } */
#define STEPS(leaves) unsigned x = 0; for (unsigned i = 0; i < n && !(leaves); i++) x += 5; return x;
PAIR(last_value, unsigned, (unsigned n), STEPS(0), return 5 * n;)
PAIR(last_value_early, unsigned, (unsigned n, unsigned k), STEPS(i == (k | 1 << 20)), return 5 * n;)

/* Counting in bytes wraps around, unless a far round is undefined, and is sure to be reached.
   { dg-verdict in_bytes proved }
   { dg-verdict in_bytes_no_access "unknown|miscompiled" }
   { dg-verdict in_bytes_may_leave "unknown|miscompiled" } */
#define ITEMS(item, leaves) unsigned s = 0; unsigned long i = 0;                                   \
  if (n) do s = s * 3 + item; while (!(leaves) && ++i < n);                                        \
  return s;
#define BYTES(item, leaves) unsigned s = 0; unsigned long i = 0;                                   \
  if (n) do s = s * 3 + item; while (!(leaves) && (i += 4) != 4 * n);                              \
  return s;
#define AT_BYTE *(unsigned *)((char *)a + i)
PAIR(in_bytes, unsigned, (unsigned *a, unsigned long n), ITEMS(a[i], 0), BYTES(AT_BYTE, 0))
PAIR(in_bytes_no_access, unsigned, (unsigned long n), ITEMS(1, 0), BYTES(1, 0))
PAIR(in_bytes_may_leave, unsigned, (unsigned *a, unsigned long n), ITEMS(a[i], s == 7), BYTES(AT_BYTE, s == 7))

/* A division may be moved in front of a loop only if the first round is sure to make it.
   { dg-verdict first_round proved }
   { dg-verdict second_round "partial|introduces-ub" } */
#define LATE(from) unsigned s = 0, i = 0; do if (i >= from) s += x / y; while (++i < n); return s;
#define EARLY(from) unsigned s = 0, i = 0, q = x / y; do if (i >= from) s += q; while (++i < n); return s;
PAIR(first_round, unsigned, (unsigned x, unsigned y, unsigned n), LATE(0), EARLY(0))
PAIR(second_round, unsigned, (unsigned x, unsigned y, unsigned n), LATE(1), EARLY(1))

/* { dg-verdict fused proved }
   { dg-verdict fused_short "unknown|miscompiled" }
   { dg-verdict fused_other_step "unknown|miscompiled" } */
#define APART(rounds) unsigned s = 0, p = 1;                                                       \
  for (unsigned i = 0; i < n; i++) s = s * 5 + i;                                                  \
  for (unsigned i = 0; i < (rounds); i++) p = p * 3 ^ i;                                           \
  return s + p;
#define TOGETHER(extra) unsigned s = 0, p = 1;                                                     \
  for (unsigned i = 0; i < n; i++) s = s * 5 + i, p = p * 3 ^ i ^ (extra);                         \
  return s + p;
PAIR(fused, unsigned, (unsigned n), APART(n), TOGETHER(0))
PAIR(fused_short, unsigned, (unsigned n), APART(n & 0xffffff), TOGETHER(0))
PAIR(fused_other_step, unsigned, (unsigned n), APART(n), TOGETHER(i >> 24))

/* The end of the last item may be computed, and nothing far beyond it.
   { dg-verdict to_end proved }
   { dg-verdict past_end "partial|unknown|introduces-ub" } */
#define TO_END unsigned s = 0;                                                               \
  if (n > 0) for (unsigned *end = a + n; a != end; a++) s = s * 3 + *a;            \
  return s;
#define PAST_END unsigned s = 0;                                                                   \
  if (n > 0) { unsigned *far = a + (n + 5000L); for (int i = 0; i < n; i++) s = s * 3 + far[i - 5000L - n]; } \
  return s;
PAIR(to_end, unsigned, (unsigned *a, int n), ONES, TO_END)
PAIR(past_end, unsigned, (unsigned *a, int n), ONES, PAST_END)

/* A second loop may leave out a test only if its outcome stays.
   { dg-verdict settled proved }
   { dg-verdict unsettled "unknown|miscompiled" } */
#define ROOM(drift) if (room < 48) room += a[i]; else s += a[i], room -= (drift); s *= 3;
#define TESTED(drift) unsigned s = 0; int i = 0;                                                   \
  do { ROOM(drift) } while (++i < n);                                                              \
  return s;
#define SETTLED(drift) unsigned s = 0; int i = 0; _Bool was_full;                                  \
  do { was_full = room >= 48; ROOM(drift) if (++i >= n) return s; } while (!was_full);             \
  do s = (s + a[i]) * 3; while (++i < n);                                                          \
  return s;
PAIR(settled, unsigned, (unsigned *a, int n, unsigned room), TESTED(0), SETTLED(0))
PAIR(unsettled, unsigned, (unsigned *a, int n, unsigned room), TESTED(i == 100000), SETTLED(i == 100000))
