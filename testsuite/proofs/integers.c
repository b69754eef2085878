#include "after.h"

/* { dg-verdict doubled proved } */
int doubled(int x) { return EITHER(x * 2, x + x); }
/* { dg-verdict tripled miscompiled } */
unsigned tripled(unsigned x) { return EITHER(x * 3, x + x); }

/* { dg-verdict uses_overflow proved } */
int uses_overflow(int x) { int y = x + 1; return EITHER(y > x, 1); }
/* { dg-verdict wraps miscompiled } */
int wraps(unsigned x) { unsigned y = x + 1; return EITHER(y > x, 1); }

/* { dg-verdict made_unsigned proved } */
int made_unsigned(int x, int y) { return EITHER(x + y, (int)((unsigned)x + y)); }
/* { dg-verdict made_signed "introduces-ub signed overflow" } */
int made_signed(int x, int y) { return EITHER((int)((unsigned)x + y), x + y); }

/* { dg-verdict halved proved } */
unsigned halved(unsigned x) { return EITHER(x / 2, x >> 1); }
/* { dg-verdict halved_signed miscompiled } */
int halved_signed(int x) { return EITHER(x / 2, x >> 1); }

/* { dg-verdict early_division "introduces-ub division by zero" } */
unsigned early_division(unsigned x, unsigned y)
{
  unsigned early = AFTER ? x / y : 0;
  return y ? EITHER(x / y, early) : 0;
}

/* { dg-verdict least_over_minus_one "introduces-ub division overflows" } */
int least_over_minus_one(int x, int y)
{
  int unused = AFTER && y ? x / y : 0;
  return x;
}

/* { dg-verdict masked_count proved } */
unsigned masked_count(unsigned x, int n) { return EITHER(x << n, x << (n & 31)); }
/* { dg-verdict unmasked_count "introduces-ub shift count" } */
unsigned unmasked_count(unsigned x, int n) { return EITHER(x << (n & 31), x << n); }

/* { dg-verdict wide proved } */
unsigned long wide(unsigned __int128 x) { __int128 y = x; return EITHER(x >> 64, y >> 64); }
/* { dg-verdict wide_by_one miscompiled } */
unsigned long wide_by_one(unsigned __int128 x) { __int128 y = x; return EITHER(x >> 65, y >> 65); }

/* { dg-verdict fills_in proved } */
int fills_in(int c) { int x; if (c || AFTER) x = 5; return x; }
/* { dg-verdict leaves_out miscompiled } */
int leaves_out(int c) { int x; if (c || !AFTER) x = 0; return x; }
/* { dg-verdict masks_unset_bits proved } */
int masks_unset_bits(void) { int x, zero = 0; return EITHER(0, x & zero); }
/* { dg-verdict branches_on_unset "introduces-ub branch on an uninit" } */
int branches_on_unset(int c) { int x; if (AFTER && x) c = c; return c; }

/* { dg-verdict always_undefined "unknown vacuous" } */
int always_undefined(int x) { int zero = 0; return x / zero + AFTER; }

/* { dg-verdict undefined_after_loop "unknown vacuous" } */
int undefined_after_loop(unsigned n)
{
  int zero = 0;
  for (unsigned i = 0; i < n; i++)
    continue;
  return n / zero + AFTER;
}

/* { dg-verdict table proved } */
int table(int x)
{
  if (AFTER)
    return x == 1 ? 10 : x >= 4 && x <= 6 ? 20 : 0;
  switch (x) { case 1: return 10; case 4 ... 6: return 20; default: return 0; }
}

/* { dg-verdict table_by_one miscompiled } */
int table_by_one(int x)
{
  if (AFTER)
    return x == 1 ? 10 : x >= 4 && x < 6 ? 20 : 0;
  switch (x) { case 1: return 10; case 4 ... 6: return 20; default: return 0; }
}

/* { dg-verdict commuted proved } */
double commuted(double x, double y) { double a = x, b = y; return EITHER(x + y, b + a); }
/* { dg-verdict regrouped "unknown|miscompiled" } */
double regrouped(double x, double y, double z) { return EITHER(x + y + z, x + (y + z)); }

/* { dg-verdict high_bit_only proved } */
int high_bit_only(unsigned c) { unsigned unset, x = (unset & 7) | (c & 8); return EITHER(x >> 3, x > 7); }
/* { dg-verdict low_bits_too miscompiled } */
int low_bits_too(unsigned c) { unsigned unset, x = (unset & 7) | (c & 8); return EITHER(x >> 3, x > 6); }

/* The sum may overflow, but only for an input that no search finds.
   { dg-verdict unreached "unknown the new code may be undefined" } */
int unreached(int a, int b, double x)
{
  if (__builtin_j0(x) != 0.25)
    __builtin_unreachable();
  return EITHER((int)((unsigned)a + b), a + b);
}
