/* The functions of <math.h> in the theory are held against the C library: values and errno. */
#include "testsuite/unit/unit.h"

#include "lctrs-core/theory/theory.h"

#include <errno.h>
#include <math.h>
#include <string.h>

/* Tolerances, in units in the last place. */
enum { ROUNDS = 400, EXACT = 0, ROUGH = 16 };

__extension__ typedef unsigned __int128 Word;

typedef union {
  Word bits;
  float f;
  double d;
  long double l;
} Number;

/* Defines a function that calls the one for a width. */
#define NATIVE(name, ...)                                                                          \
  static Number native_##name(unsigned width, const Number *args) {                                \
    Number result = {0};                                                                           \
    if (width == 32)                                                                               \
      result.f = name##f(__VA_ARGS__(f));                                                          \
    else if (width == 64)                                                                          \
      result.d = name(__VA_ARGS__(d));                                                             \
    else                                                                                           \
      result.l = name##l(__VA_ARGS__(l));                                                          \
    return result;                                                                                 \
  }
#define ONE(field) args[0].field
#define TWO(field) args[0].field, args[1].field
#define THREE(field) args[0].field, args[1].field, args[2].field
#define SCALED(field) args[0].field, (int)args[1].bits

/* clang-format off */
#define FUNCTIONS(X) \
  X(acos, ONE, ROUGH) X(acosh, ONE, ROUGH) X(asin, ONE, ROUGH) X(asinh, ONE, ROUGH) \
  X(atan, ONE, ROUGH) X(atan2, TWO, ROUGH) X(atanh, ONE, ROUGH) X(cbrt, ONE, ROUGH) \
  X(ceil, ONE, EXACT) X(cos, ONE, ROUGH) X(cosh, ONE, ROUGH) X(erf, ONE, ROUGH) \
  X(erfc, ONE, ROUGH) X(exp, ONE, ROUGH) X(exp10, ONE, ROUGH) X(exp2, ONE, ROUGH) \
  X(expm1, ONE, ROUGH) X(fdim, TWO, EXACT) X(floor, ONE, EXACT) X(fma, THREE, EXACT) \
  X(fmax, TWO, EXACT) X(fmin, TWO, EXACT) X(fmod, TWO, EXACT) X(hypot, TWO, ROUGH) \
  X(ldexp, SCALED, EXACT) X(log, ONE, ROUGH) X(log10, ONE, ROUGH) X(log1p, ONE, ROUGH) \
  X(log2, ONE, ROUGH) X(logb, ONE, EXACT) X(nearbyint, ONE, EXACT) X(pow, TWO, ROUGH) \
  X(remainder, TWO, EXACT) X(rint, ONE, EXACT) X(round, ONE, EXACT) X(roundeven, ONE, EXACT) \
  X(scalbn, SCALED, EXACT) X(sin, ONE, ROUGH) X(sinh, ONE, ROUGH) X(sqrt, ONE, EXACT) \
  X(tan, ONE, ROUGH) X(tanh, ONE, ROUGH) X(tgamma, ONE, ROUGH) X(trunc, ONE, EXACT)
/* clang-format on */

#define DEFINE(name, shape, tolerance) NATIVE(name, shape)
#define ROW(name, shape, tolerance) {#name, #shape, native_##name, tolerance},
FUNCTIONS(DEFINE)

typedef struct {
  const char *name, *shape;
  Number (*native)(unsigned width, const Number *args);
  unsigned tolerance;
} Function;

static const Function functions[] = {FUNCTIONS(ROW)};

static Number any_number(uint64_t *random, unsigned width) {
  static const long double special[] = {0, 1, 2, 0.5, 2.5, 0.1L, 88.75, 710, 11357, INFINITY};
  int range = width == 32 ? 150 : width == 64 ? 1075 : 16446;
  range = unit_random(random) % 2 ? range : 8;
  long double value =
      unit_random(random) % 3
          ? ldexpl(unit_random(random), (int)(unit_random(random) % (2 * range)) - range - 64)
          : special[unit_random(random) % ARRAY_SIZE(special)];
  value = unit_random(random) % 3 ? value : -value;
  Number number = {0};
  if (width == 32)
    number.f = (float)value;
  else if (width == 64)
    number.d = (double)value;
  else
    number.l = value;
  return number;
}

static Term *term_of(Terms *terms, unsigned width, Number number) {
  Term *low = term_number(terms, width < 64 ? width : 64, (int64_t)number.bits);
  return width <= 64
             ? low
             : bits_concat(terms, term_number(terms, 16, (int64_t)(number.bits >> 64)), low);
}

/* Neighbours differ by 1. x87's leading bit is left out. */
static Word rank_of(Terms *terms, Term *number) {
  if (number->width <= 64)
    return number->value;
  return (Word)bits_extract(terms, number, 64, 16)->value << 63 |
         bits_extract(terms, number, 0, 63)->value;
}

/* Gives whether both the value and the error were computed. */
static bool check_once(Terms *terms, const Function *function, unsigned width, uint64_t *random) {
  Number args[] = {any_number(random, width), any_number(random, width), any_number(random, width)};
  Term *a = term_of(terms, width, args[0]);
  Term *b = term_of(terms, width, args[1]);
  if (strcmp(function->shape, "SCALED") == 0) {
    args[1].bits = (uint32_t)(unit_random(random) % 4 ? unit_random(random) % 400 - 200
                                                      : unit_awkward(random));
    b = bits_sext(terms, term_of(terms, 32, args[1]), width);
  } else if (strcmp(function->shape, "THREE") == 0) {
    a = bits_concat(terms, a, b);
    b = bits_zext(terms, term_of(terms, width, args[2]), 2 * width);
  }
  char upper[16] = {0};
  for (size_t i = 0; function->name[i]; i++)
    upper[i] = (char)(function->name[i] >= 'a' ? function->name[i] - 'a' + 'A' : function->name[i]);
  errno = 0;
  Number result = function->native(width, args);
  unsigned expected_error = errno == EDOM ? 1 : errno == ERANGE ? 2 : 0;
  Term *value = floats_apply(terms, term_id(terms, upper), width, a, b);
  Term *error = floats_apply(terms, term_id(terms, upper), 2, a, b);
  Word native = rank_of(terms, term_of(terms, width, result));
  Word ours = value->op == OP_NUMBER ? rank_of(terms, value) : native;
  if ((ours > native ? ours - native : native - ours) > function->tolerance ||
      (error->op == OP_NUMBER && error->value != expected_error))
    fail_msg("%s at width %u, on %La and %La", function->name, width,
             width == 32   ? args[0].f
             : width == 64 ? args[0].d
                           : args[0].l,
             width == 32   ? args[1].f
             : width == 64 ? args[1].d
                           : args[1].l);
  return value->op == OP_NUMBER && error->op == OP_NUMBER;
}

static void functions_agree_with_libm(void **state) {
  (void)state;
  Terms *terms = terms_new();
  uint64_t random = unit_seed();
  static const unsigned widths[] = {32, 64, 80};
  for (size_t i = 0; i < ARRAY_SIZE(functions); i++)
    for (size_t j = 0; j < ARRAY_SIZE(widths); j++) {
      unsigned computed = 0;
      for (unsigned round = 0; round < ROUNDS; round++)
        computed += check_once(terms, &functions[i], widths[j], &random);
      assert_true(computed > ROUNDS / 5);
    }
  terms_free(terms);
}

/* The processor takes this encoding for the least normal number, and not for a NaN. */
static void pseudo_denormals_are_left_open(void **state) {
  (void)state;
  Terms *terms = terms_new();
  Term *odd = term_of(terms, 80, (Number){(Word)1 << 63});
  assert_int_equal(floats_apply(terms, term_id(terms, "equal"), 1, odd, odd)->op, OP_FLOAT);
  assert_int_equal(floats_apply(terms, term_id(terms, "SQRT"), 80, odd, odd)->op, OP_FLOAT);
  terms_free(terms);
}

UNIT_GROUP(libm, cmocka_unit_test(functions_agree_with_libm),
           cmocka_unit_test(pseudo_denormals_are_left_open))
