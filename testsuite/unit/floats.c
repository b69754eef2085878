/* The floating-point theory, with its identities, is held against natively compiled code. */
#include "testsuite/unit/unit.h"

#include "lctrs-core/rewrite/rewrite.h"
#include "lctrs-core/theory/theory.h"

#include <string.h>

enum { ROUNDS = 20000 };

static Term *term_of(Terms *terms, double value) {
  int64_t bits = 0;
  memcpy(&bits, &value, sizeof bits);
  return term_number(terms, 64, bits);
}

static double any_double(uint64_t *random) {
  static const double special[] = {0.0,
                                   -0.0,
                                   1,
                                   -1,
                                   2,
                                   0.5,
                                   8,
                                   0.1,
                                   3,
                                   0x1p-1074,
                                   0x1p-1022,
                                   0x1p1023,
                                   __builtin_inf(),
                                   __builtin_nan("")};
  uint64_t bits = unit_random(random);
  double value = 0;
  memcpy(&value, &bits, sizeof value);
  return unit_random(random) % 3 ? special[bits % ARRAY_SIZE(special)] : value;
}

/* The first operand is a variable while the identities apply. */
static Term *apply(Terms *terms, const char *name, unsigned width, Term *a, Term *b) {
  Term *variable = term_variable(terms, terms->nil, a->sort, a->width);
  return rewrite_replace(terms, floats_apply(terms, term_id(terms, name), width, variable, b),
                         variable, a);
}

static void doubles_agree_with_c(void **state) {
  (void)state;
  Terms *terms = terms_new();
  uint64_t random = unit_seed();
  for (unsigned round = 0; round < ROUNDS; round++) {
    double x = any_double(&random);
    double y = any_double(&random);
    Term *a = term_of(terms, x);
    Term *b = term_of(terms, y);
    const struct {
      const char *name;
      double value;
    } results[] = {{"add", x + y}, {"multiply", x * y}, {"divide", x / y}};
    for (size_t i = 0; i < ARRAY_SIZE(results); i++)
      if (!__builtin_isnan(results[i].value))
        assert_ptr_equal(apply(terms, results[i].name, 64, a, b), term_of(terms, results[i].value));
    assert_true(term_is_value(apply(terms, "equal", 1, a, b), x == y));
    assert_true(term_is_value(apply(terms, "less", 1, a, b), x < y));
    assert_true(term_is_value(apply(terms, "at_most", 1, a, b), x <= y));
    if (x > -2e9 && x < 2e9)
      assert_ptr_equal(apply(terms, "to_signed", 32, a, a), term_number(terms, 32, (int)x));
    int64_t whole = (int64_t)unit_awkward(&random);
    a = term_number(terms, 64, whole);
    assert_ptr_equal(apply(terms, "from_signed", 64, a, a), term_of(terms, (double)whole));
    assert_ptr_equal(apply(terms, "from_unsigned", 64, a, a),
                     term_of(terms, (double)(uint64_t)whole));
  }
  terms_free(terms);
}

UNIT_GROUP(floats, cmocka_unit_test(doubles_agree_with_c))
