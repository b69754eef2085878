/* The wide floating-point formats, complex numbers and vector masks. */
/* { dg-options "-O2 -mavx2" } */
#include "after.h"

typedef int eight __attribute__((vector_size(32)));

/* { dg-verdict extended proved } */
long double extended(long double x) { return x * EITHER(1.0L + 0x1p-63L, 0x1.0000000000000002p0L); }
/* { dg-verdict extended_rounded miscompiled } */
long double extended_rounded(long double x) { return EITHER(x, (double)x); }
/* { dg-verdict quadruple proved } */
_Float128 quadruple(_Float128 x) { return EITHER(x / 4, x * 0.25f128); }
/* { dg-verdict quadruple_rounded miscompiled } */
_Float128 quadruple_rounded(_Float128 x) { return EITHER(x + 0x1p-100f128, x); }
/* { dg-verdict negative_zero miscompiled } */
double negative_zero(double x) { double zero = 0; return EITHER(x + zero, x); }
/* { dg-verdict never_below proved } */
int never_below(double x) { double zero = 0; return EITHER(__builtin_fabs(x) < zero, 0); }
/* { dg-verdict may_be_at miscompiled } */
int may_be_at(double x) { double zero = 0; return EITHER(__builtin_fabs(x) <= zero, 0); }
/* { dg-verdict regrouped_freely unknown } */
__attribute__((optimize("unsafe-math-optimizations"))) float regrouped_freely(float a, float b, float c)
{
  float left = a + b, right = b + c;
  return EITHER(left + c, a + right);
}

/* { dg-verdict complex_sum proved cplxlower } */
_Complex double complex_sum(_Complex double a, _Complex double b) { return ~a + b; }
/* { dg-verdict complex_product proved cplxlower } */
_Complex unsigned complex_product(_Complex unsigned a, _Complex unsigned b) { return a * b; }
/* { dg-verdict complex_checked proved cplxlower } */
_Complex double complex_checked(_Complex double a, _Complex double b) { return a * b; }
/* { dg-verdict complex_quotient proved cplxlower } */
_Complex double complex_quotient(_Complex double a, _Complex double b) { return a / b; }
/* { dg-verdict conjugate_lost miscompiled } */
_Complex double conjugate_lost(_Complex double a) { return EITHER(~a, -a); }

/* { dg-verdict itself_divided proved } */
int itself_divided(int x) { int y = x; return EITHER(x / y + x % y, 1); }
/* { dg-verdict masked proved } */
eight masked(eight a, eight b) { eight m = a < b; return EITHER((a & m) | (b & ~m), (a & (a <= b)) | (b & (a > b))); }
/* { dg-verdict wrongly_masked miscompiled } */
eight wrongly_masked(eight a, eight b) { return EITHER(a & (a < b), a & (a <= b)); }
