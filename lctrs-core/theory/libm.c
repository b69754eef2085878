/* The functions of <math.h> on constants, correctly rounded to nearest by MPFR. Whether a C library
   must give that value is for the rules to say. Nothing is computed from a NaN, and none is given.
 */
#include "lctrs-core/theory/theory.h"

#include <mpfr.h>
#include <string.h>

typedef struct {
  unsigned width, precision, exponent_bits;
} Format;

static const Format formats[] = {{32, 24, 8}, {64, 53, 11}, {80, 64, 15}, {128, 113, 15}};

enum { NO_ERROR, DOMAIN_ERROR, RANGE_ERROR, ERROR_WIDTH = 2 };

/* How the operands of `ieee` hold those of the function. */
typedef enum { PLAIN, WITH_INTEGER, THREE_IN_TWO } Packing;

typedef struct {
  const char *name;
  int (*unary)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
  int (*binary)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);
  Packing packing;
  bool may_be_silent; /* Some libraries leave errno alone when it fails. */
} Function;

static int exponent_of(mpfr_ptr result, mpfr_srcptr x, mpfr_rnd_t rounding) {
  if (mpfr_regular_p(x))
    return mpfr_set_si(result, mpfr_get_exp(x) - 1, rounding);
  mpfr_set_inf(result, mpfr_zero_p(x) ? -1 : 1);
  return 0;
}

static int scale(mpfr_ptr result, mpfr_srcptr x, mpfr_srcptr power, mpfr_rnd_t rounding) {
  return mpfr_mul_2si(result, x, mpfr_get_si(power, rounding), rounding);
}

/* C does not say which of two zeros is the lesser. */
static int between_zeros(mpfr_ptr result, mpfr_srcptr x, mpfr_srcptr y, int inexact) {
  if (mpfr_zero_p(x) && mpfr_zero_p(y) && !mpfr_signbit(x) != !mpfr_signbit(y))
    mpfr_set_nan(result);
  return inexact;
}

static int lesser(mpfr_ptr result, mpfr_srcptr x, mpfr_srcptr y, mpfr_rnd_t rounding) {
  return between_zeros(result, x, y, mpfr_min(result, x, y, rounding));
}

static int greater(mpfr_ptr result, mpfr_srcptr x, mpfr_srcptr y, mpfr_rnd_t rounding) {
  return between_zeros(result, x, y, mpfr_max(result, x, y, rounding));
}

static const Function functions[] = {{"ACOS", .unary = mpfr_acos},
                                     {"ACOSH", .unary = mpfr_acosh},
                                     {"ASIN", .unary = mpfr_asin},
                                     {"ASINH", .unary = mpfr_asinh},
                                     {"ATAN", .unary = mpfr_atan},
                                     {"ATAN2", .binary = mpfr_atan2},
                                     {"ATANH", .unary = mpfr_atanh},
                                     {"CBRT", .unary = mpfr_cbrt},
                                     {"CEIL", .unary = mpfr_rint_ceil},
                                     {"COS", .unary = mpfr_cos},
                                     {"COSH", .unary = mpfr_cosh},
                                     {"ERF", .unary = mpfr_erf},
                                     {"ERFC", .unary = mpfr_erfc},
                                     {"EXP", .unary = mpfr_exp},
                                     {"EXP10", .unary = mpfr_exp10},
                                     {"EXP2", .unary = mpfr_exp2},
                                     {"EXPM1", .unary = mpfr_expm1},
                                     {"FDIM", .binary = mpfr_dim},
                                     {"FLOOR", .unary = mpfr_rint_floor},
                                     {"FMA", .packing = THREE_IN_TWO, .may_be_silent = true},
                                     {"FMAX", .binary = greater, .may_be_silent = true},
                                     {"FMIN", .binary = lesser, .may_be_silent = true},
                                     {"FMOD", .binary = mpfr_fmod},
                                     {"HYPOT", .binary = mpfr_hypot},
                                     {"LDEXP", .binary = scale, .packing = WITH_INTEGER},
                                     {"LOG", .unary = mpfr_log},
                                     {"LOG10", .unary = mpfr_log10},
                                     {"LOG1P", .unary = mpfr_log1p},
                                     {"LOG2", .unary = mpfr_log2},
                                     {"LOGB", .unary = exponent_of, .may_be_silent = true},
                                     {"NEARBYINT", .unary = mpfr_rint_roundeven},
                                     {"POW", .binary = mpfr_pow},
                                     {"REMAINDER", .binary = mpfr_remainder},
                                     {"RINT", .unary = mpfr_rint_roundeven},
                                     {"ROUND", .unary = mpfr_rint_round},
                                     {"ROUNDEVEN", .unary = mpfr_rint_roundeven},
                                     {"SCALBN", .binary = scale, .packing = WITH_INTEGER},
                                     {"SIN", .unary = mpfr_sin},
                                     {"SINH", .unary = mpfr_sinh},
                                     {"SQRT", .unary = mpfr_sqrt},
                                     {"TAN", .unary = mpfr_tan},
                                     {"TANH", .unary = mpfr_tanh},
                                     {"TGAMMA", .unary = mpfr_gamma},
                                     {"TRUNC", .unary = mpfr_rint_trunc}};

static long bias_of(const Format *format) {
  return (1L << (format->exponent_bits - 1)) - 1;
}

/* x87's format stores the leading bit too. */
static unsigned fraction_bits(const Format *format) {
  return format->width - 1 - format->exponent_bits;
}

/* Reads the number that starts at bit `low`. One that is badly encoded counts as a NaN. */
static void decode(mpfr_t x, const Format *format, const Term *term, unsigned low) {
  mpz_t fraction;
  mpz_t top;
  mpz_inits(fraction, top, NULL);
  term_get_number(term, false, fraction);
  mpz_fdiv_q_2exp(top, fraction, low + fraction_bits(format));
  mpz_fdiv_q_2exp(fraction, fraction, low);
  mpz_fdiv_r_2exp(fraction, fraction, fraction_bits(format));
  long exponent = (long)(mpz_get_ui(top) & low_bits(format->exponent_bits));
  unsigned leading = format->precision - 1;
  if (fraction_bits(format) == leading && exponent)
    mpz_setbit(fraction, leading);
  bool is_special = exponent == 2 * bias_of(format) + 1;
  if (mpz_tstbit(fraction, leading) != (exponent != 0) ||
      (is_special && mpz_popcount(fraction) > 1))
    mpfr_set_nan(x);
  else if (is_special)
    mpfr_set_inf(x, 1);
  else
    mpfr_set_z_2exp(x, fraction, (exponent ? exponent : 1) - bias_of(format) - leading, MPFR_RNDN);
  mpfr_setsign(x, x, mpz_tstbit(top, format->exponent_bits), MPFR_RNDN);
  mpz_clears(fraction, top, NULL);
}

/* `x` is a value of the format, and is used up. */
static Term *encode(Terms *terms, const Format *format, mpfr_t x) {
  unsigned leading = format->precision - 1;
  long exponent = mpfr_inf_p(x) ? 2 * bias_of(format) + 1 : 0;
  mpz_t bits;
  mpz_init(bits);
  if (mpfr_regular_p(x)) {
    exponent = mpfr_get_exp(x) - 1 + bias_of(format);
    exponent = exponent > 0 ? exponent : 0;
    mpfr_mul_2si(x, x, bias_of(format) + leading - (exponent ? exponent : 1), MPFR_RNDN);
    mpfr_get_z(bits, x, MPFR_RNDN);
    mpz_abs(bits, bits);
  }
  (exponent && fraction_bits(format) > leading ? mpz_setbit : mpz_clrbit)(bits, leading);
  for (unsigned i = 0; i < format->exponent_bits; i++)
    if (exponent >> i & 1)
      mpz_setbit(bits, fraction_bits(format) + i);
  if (mpfr_signbit(x))
    mpz_setbit(bits, format->width - 1);
  Term *number = term_large_number(terms, format->width, bits);
  mpz_clear(bits);
  return number;
}

/* Rounds once, within the format's range. Gives whether the result is inexact. */
static bool compute(const Function *function, const Format *format, mpfr_t result, mpfr_t *args) {
  mpfr_exp_t least = mpfr_get_emin();
  mpfr_exp_t most = mpfr_get_emax();
  mpfr_set_emin(3 - bias_of(format) - format->precision);
  mpfr_set_emax(bias_of(format) + 1);
  int inexact = function->unary    ? function->unary(result, args[0], MPFR_RNDN)
                : function->binary ? function->binary(result, args[0], args[1], MPFR_RNDN)
                                   : mpfr_fma(result, args[0], args[1], args[2], MPFR_RNDN);
  inexact = mpfr_subnormalize(result, inexact, MPFR_RNDN);
  mpfr_set_emin(least);
  mpfr_set_emax(most);
  return inexact;
}

/* NULL where libraries differ, as they do on underflow. */
static Term *error_of(Terms *terms, const Function *function, const Format *format, mpfr_t result,
                      bool is_inexact, bool has_infinity) {
  bool is_tiny = mpfr_zero_p(result)
                     ? is_inexact
                     : mpfr_regular_p(result) && mpfr_get_exp(result) <= 2 - bias_of(format);
  int error = mpfr_nan_p(result)                    ? DOMAIN_ERROR
              : mpfr_inf_p(result) && !has_infinity ? RANGE_ERROR
                                                    : NO_ERROR;
  return is_tiny || (error && function->may_be_silent) ? NULL
                                                       : term_number(terms, ERROR_WIDTH, error);
}

static Term *evaluate(Terms *terms, const Function *function, const Format *format, unsigned width,
                      const Term *a, const Term *b) {
  mpfr_t args[3];
  mpfr_t result;
  mpfr_inits2(format->precision, args[0], args[1], args[2], result, NULL);
  bool has_three = function->packing == THREE_IN_TWO;
  decode(args[0], format, a, has_three ? format->width : 0);
  decode(args[1], format, function->binary ? b : a, 0);
  decode(args[2], format, has_three ? b : a, 0);
  if (function->packing == WITH_INTEGER) {
    mpz_t power;
    mpz_init(power);
    term_get_number(b, true, power);
    mpfr_set_z(args[1], power, MPFR_RNDN);
    mpz_clear(power);
  }
  Term *answer = NULL;
  if (!mpfr_nan_p(args[0]) && !mpfr_nan_p(args[1]) && !mpfr_nan_p(args[2])) {
    bool is_inexact = compute(function, format, result, args);
    if (width == ERROR_WIDTH)
      answer = error_of(terms, function, format, result, is_inexact,
                        mpfr_inf_p(args[0]) || mpfr_inf_p(args[1]) || mpfr_inf_p(args[2]));
    else if (!mpfr_nan_p(result))
      answer = encode(terms, format, result);
  }
  mpfr_clears(args[0], args[1], args[2], result, NULL);
  return answer;
}

bool libm_is_name(const Term *name) {
  return name->name[0] >= 'A' && name->name[0] <= 'Z';
}

Term *libm_constant(Terms *terms, const Term *name, unsigned width, const Term *a, const Term *b) {
  for (const Function *function = functions; function < functions + ARRAY_SIZE(functions);
       function++) {
    if (strcmp(function->name, name->name) != 0)
      continue;
    for (const Format *format = formats; format < formats + ARRAY_SIZE(formats); format++)
      if (a->width == format->width * (function->packing == THREE_IN_TWO ? 2 : 1) &&
          (width == format->width || width == ERROR_WIDTH))
        return evaluate(terms, function, format, width, a, b);
  }
  return NULL;
}
