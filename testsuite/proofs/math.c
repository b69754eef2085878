/* <math.h>: what a proof may compute, and what the search for a counterexample finds. */
/* { dg-options "-O1" } */
#include "after.h"
#include <math.h>

/* { dg-verdict floor_of_constant proved } */
double floor_of_constant(void) { double x = -2.5; return EITHER(floor(x), -3); }
/* { dg-verdict floor_truncated miscompiled } */
double floor_truncated(void) { double x = -2.5; return EITHER(floor(x), -2); }
/* { dg-verdict root_of_constant proved } */
float root_of_constant(void) { float x = 2; return EITHER(sqrtf(x), 0x1.6a09e6p0f); }
/* { dg-verdict quadruple_root proved } */
_Float128 quadruple_root(void) { _Float128 x = 0x3p-16490f128; return EITHER(__builtin_sqrtf128(x), __builtin_sqrtf128(0x3p-16490f128)); }
/* { dg-verdict fused_constants proved } */
double fused_constants(void) { double x = 0.1; return EITHER(fma(x, 10, -1), 0x1p-54); }
/* { dg-verdict fused_rounded_twice miscompiled } */
double fused_rounded_twice(void) { double x = 0.1; return EITHER(fma(x, 10, -1), 0); }

/* A library may round these another way, or choose the other zero. */
/* { dg-verdict sine_of_constant unknown } */
double sine_of_constant(void) { double x = 1; return EITHER(sin(x), 0x1.aed548f090ceep-1); }
/* { dg-verdict lesser_zero unknown } */
double lesser_zero(void) { double x = 0; return EITHER(fmin(x, -x), -0.0); }

/* { dg-verdict floor_for_ceil miscompiled } */
double floor_for_ceil(double x) { return EITHER(floor(x), ceil(x)); }
/* { dg-verdict sine_for_cosine miscompiled } */
long double sine_for_cosine(long double x) { return EITHER(sinl(x), cosl(x)); }
/* { dg-verdict wide_rounding miscompiled } */
long double wide_rounding(long double x) { return EITHER(roundl(x), rintl(x)); }
/* { dg-verdict scaled_wrongly miscompiled } */
double scaled_wrongly(double x, int n) { return EITHER(ldexp(x, n), ldexp(x, n / 2)); }
/* { dg-verdict error_lost miscompiled } */
void error_lost(double x) { if (EITHER(x <= 0, x < 0)) log(x); }
/* { dg-verdict underflow_lost unknown } */
void underflow_lost(double x) { if (EITHER(1, !(x < 0))) exp(x); }

/* { dg-verdict on_a_circle miscompiled } */
int on_a_circle(float x, float y) { return y + 1 == 1.5f && x * x + y * y == 1156.25f ? EITHER(1, 2) : 0; }
/* { dg-verdict in_a_narrow_band miscompiled } */
int in_a_narrow_band(const double *p) { return fabs(3 * p[0] + p[1] - 1234.567) < 1e-7 ? EITHER(1, 2) : 0; }
/* { dg-verdict at_a_logarithm miscompiled } */
int at_a_logarithm(double x) { return log2(x) - 9 == 0 ? EITHER(1, 2) : 0; }

/* Multiplying by 1 makes a signalling NaN quiet. */
/* { dg-verdict times_one proved } */
double times_one(double x) { double one = 1; return EITHER(x * one, x); }
/* { dg-verdict times_one_signalling unknown } */
__attribute__((optimize("signaling-nans"))) double times_one_signalling(double x)
{
  double one = 1;
  return EITHER(x * one, x);
}
