/* { dg-options "-O2 -mavx2 -mfma -mlzcnt" } */
#include "after.h"

typedef int four __attribute__((vector_size(16)));
typedef float floats __attribute__((vector_size(16)));
extern int *__errno_location(void) __attribute__((const));

/* { dg-verdict parity proved } */
int parity(unsigned char x) { return EITHER(__builtin_parity(x), __builtin_popcount(x) & 1); }
/* { dg-verdict first_one proved } */
int first_one(int x) { return EITHER(__builtin_ffs(x), x ? __builtin_ctz(x) + 1 : 0); }
/* { dg-verdict first_one_of_zero "introduces-ub counting" } */
int first_one_of_zero(int x) { return EITHER(__builtin_ffs(x), __builtin_ctz(x) + 1); }
/* { dg-verdict spare_bits proved } */
int spare_bits(int x) { x = (signed char)x; return EITHER(__builtin_clrsb(x | 64), x < 0 ? __builtin_clrsb(~x & 63) : 24); }
/* { dg-verdict spare_bits_of_negative miscompiled } */
int spare_bits_of_negative(int x) { return x ? EITHER(__builtin_clrsb(x), __builtin_clz(x) - 1) : 0; }
/* { dg-verdict counted_at_zero proved phiopt } */
int counted_at_zero(unsigned x) { return x ? __builtin_clz(x) : 32; }

/* { dg-verdict carries proved } */
int carries(unsigned x) { unsigned s; return EITHER(__builtin_add_overflow(x, 1, &s), x == -1U); }
/* { dg-verdict carries_at_equal miscompiled } */
int carries_at_equal(unsigned x, unsigned y) { unsigned s; return EITHER(__builtin_add_overflow(x, y, &s), x + y <= x); }
/* { dg-verdict borrows_signed miscompiled } */
int borrows_signed(int x, int y) { int s; return EITHER(__builtin_sub_overflow(x, y, &s), x < y); }
/* { dg-verdict negative_product miscompiled } */
int negative_product(unsigned char x, signed char y) { unsigned char s; return EITHER(__builtin_mul_overflow(x, y, &s), x * y > 255); }
/* { dg-verdict divided_once proved widening_mul } */
unsigned divided_once(unsigned x, unsigned y) { return x / y ^ x % y << 1; }

/* { dg-verdict sign_copied proved } */
double sign_copied(double x) { double one = 1; return EITHER(__builtin_copysign(x, one), __builtin_fabs(x)); }
/* { dg-verdict sign_lost miscompiled } */
double sign_lost(double x, double y) { return EITHER(__builtin_copysign(x, y), __builtin_fabs(x)); }
/* { dg-verdict other_function miscompiled } */
double other_function(double x) { return EITHER(__builtin_floor(x), __builtin_ceil(x)); }
/* { dg-verdict root_inlined proved cdce } */
double root_inlined(double x) { return __builtin_sqrt(x); }
/* { dg-verdict root_dropped miscompiled } */
void root_dropped(int n) { double x = n; if (!AFTER) __builtin_sqrt(x); }
/* { dg-verdict errno_over_root "miscompiled|unknown" } */
int errno_over_root(double x) { int *e = __errno_location(); *e = 0; __builtin_sqrt(x); return EITHER(*e, 0); }
/* { dg-verdict double_over_root proved } */
double double_over_root(double *p) { *p = 2; double y = __builtin_log(p[1]); return y + EITHER(*p, 2); }
/* { dg-verdict contracted proved widening_mul } */
double contracted(double a, double b, double c) { return (a * b - c) * a + b; }
/* { dg-verdict split miscompiled } */
double split(double a, double b, double c) { return EITHER(__builtin_fma(a, b, c), a * b + c); }

/* { dg-verdict gathered_unmasked "miscompiled|introduces-ub" } */
int gathered_unmasked(int *p, four i, four m) { return EITHER(__builtin_ia32_gathersiv4si(i, p, i, m, 4)[2], p[i[2]]); }
/* { dg-verdict converted proved } */
float converted(four x) { return EITHER(__builtin_convertvector(x, floats)[1], (float)x[1]); }

/* { dg-verdict not_constant proved ccp } */
int not_constant(int x) { return __builtin_constant_p(x) ? 1 : x; }
/* Either answer is allowed, but no third.
   { dg-verdict neither_answer "unknown|miscompiled" } */
int neither_answer(int x) { return EITHER(__builtin_constant_p(x), 2); }
