/* The integer rules of semantics/ are held against natively compiled code, on constants and on
   symbolic operands that are given their values afterwards. */
#include "testsuite/unit/unit.h"

#include "checker/program/library.h"
#include "lctrs-core/rewrite/rewrite.h"

#include <string.h>

enum { ROUNDS = 150 };

typedef struct {
  bool defined;
  uint64_t value;
} Outcome;

/* Each gives what C gives, without itself doing anything undefined. */
#define NATIVE(function, S, U, WIDTH)                                                              \
  static Outcome function(const char *name, uint64_t first, uint64_t second) {                     \
    S a = (S)first;                                                                                \
    S b = (S)second;                                                                               \
    U x = (U)first;                                                                                \
    U y = (U)second;                                                                               \
    S ignored = 0;                                                                                 \
    S least = (S)((U)1 << ((WIDTH)-1));                                                            \
    bool divides = b != 0 && !(a == least && b == -1);                                             \
    unsigned turn = y % (WIDTH);                                                                   \
    const struct {                                                                                 \
      const char *name;                                                                            \
      Outcome outcome;                                                                             \
    } rows[] = {{"add(signed)", {!__builtin_add_overflow(a, b, &ignored), first + second}},        \
                {"add(wrapping)", {true, first + second}},                                         \
                {"subtract(signed)", {!__builtin_sub_overflow(a, b, &ignored), first - second}},   \
                {"subtract(unsigned)", {true, first - second}},                                    \
                {"multiply(signed)", {!__builtin_mul_overflow(a, b, &ignored), first * second}},   \
                {"multiply(unsigned)", {true, first * second}},                                    \
                {"divide(signed)", {divides, divides ? a / b : 0}},                                \
                {"divide(unsigned)", {y != 0, y ? x / y : 0}},                                     \
                {"divide_exactly(signed)", {divides && a % b == 0, divides ? a / b : 0}},          \
                {"modulo(signed)", {divides, divides ? a % b : 0}},                                \
                {"modulo(unsigned)", {y != 0, y ? x % y : 0}},                                     \
                {"minimum(signed)", {true, a < b ? a : b}},                                        \
                {"maximum(unsigned)", {true, x > y ? x : y}},                                      \
                {"and", {true, x & y}},                                                            \
                {"or", {true, x | y}},                                                             \
                {"xor", {true, x ^ y}},                                                            \
                {"shift_left", {y < (WIDTH), first << turn}},                                      \
                {"shift_right(signed)", {y < (WIDTH), a >> turn}},                                 \
                {"shift_right(unsigned)", {y < (WIDTH), x >> turn}},                               \
                {"rotate_left", {true, first << turn | x >> (-turn % (WIDTH))}},                   \
                {"rotate_right", {true, x >> turn | first << (-turn % (WIDTH))}},                  \
                {"equal", {true, x == y}},                                                         \
                {"less(signed)", {true, a < b}},                                                   \
                {"less(unsigned)", {true, x < y}},                                                 \
                {"negate(signed)", {a != least, -first}},                                          \
                {"absolute(signed)", {a != least, a < 0 ? -first : first}},                        \
                {"absolute(wrapping)", {true, a < 0 ? -first : first}},                            \
                {"complement", {true, ~first}},                                                    \
                {"ones", {true, __builtin_popcountll(x)}},                                         \
                {"leading_zeros", {x != 0, x ? __builtin_clzll(x) - 64 + (WIDTH) : 0}},            \
                {"trailing_zeros", {x != 0, x ? __builtin_ctzll(x) : 0}}};                         \
    for (size_t i = 0; i < ARRAY_SIZE(rows); i++)                                                  \
      if (strcmp(rows[i].name, name) == 0)                                                         \
        return rows[i].outcome;                                                                    \
    fail_msg("no native %s", name);                                                                \
    return (Outcome){0};                                                                           \
  }

NATIVE(native_8, int8_t, uint8_t, 8)
NATIVE(native_16, int16_t, uint16_t, 16)
NATIVE(native_32, int32_t, uint32_t, 32)
NATIVE(native_64, int64_t, uint64_t, 64)

static bool all_hold(const Term *requirements) {
  if (requirements->sort->kind == SORT_BOOL)
    assert_int_equal(requirements->op, OP_BOOL);
  if (!term_is_cons(requirements))
    return requirements->op != OP_BOOL || requirements->value;
  return all_hold(requirements->args[0]) && all_hold(requirements->args[1]);
}

/* Bit i of `symbolic` makes operand i a variable until the rules have been applied. */
static Term *apply_rules(Module *module, const char *name, unsigned arity, Term *const *operands,
                         unsigned symbolic) {
  Terms *terms = module->terms;
  Table values = {0};
  Term *args[5] = {module_read_term(module, "operator", name)};
  assert_non_null(args[0]);
  for (unsigned i = 0; i < arity; i++) {
    Term *variable =
        term_variable(terms, term_int(terms, i), operands[i]->sort, operands[i]->width);
    table_put(&values, variable, NULL, operands[i]);
    args[1 + 2 * i] = symbolic >> i & 1 ? variable : operands[i];
    args[2 + 2 * i] = term_number(terms, operands[i]->width, 0);
  }
  const Symbol *symbol = module_symbol(module, arity == 2 ? "operate" : "operate_on");
  Term *result =
      rewrite_substitute(terms, rewrite_apply(terms, symbol, 1 + 2 * arity, args), &values);
  table_free(&values);
  assert_string_equal(terms->failure, "");
  return result;
}

static void check_operators(const char *const *names, unsigned arity) {
  static Outcome (*const natives[])(const char *, uint64_t, uint64_t) = {native_8, native_16,
                                                                         native_32, native_64};
  Module *module = module_new(library_files);
  assert_true(module_read_text(module, "<test>", "include \"integers.lctrs\";"));
  uint64_t random = unit_seed();
  for (; *names; names++)
    for (unsigned round = 0; round < ARRAY_SIZE(natives) * ROUNDS; round++) {
      unsigned width = 8U << round % 4;
      uint64_t a = unit_awkward(&random);
      uint64_t b = round % 3 ? unit_awkward(&random) : unit_random(&random) % (width + 2);
      Term *operands[] = {term_number(module->terms, width, (int64_t)a),
                          term_number(module->terms, width, (int64_t)b)};
      Term *got = apply_rules(module, *names, arity, operands, unit_random(&random) % 4);
      Outcome expected = natives[round % 4](*names, a, b);
      if (all_hold(got->args[2]) != expected.defined ||
          (expected.defined && (!term_is_value(got->args[0], expected.value & low_bits(width)) ||
                                !term_is_value(got->args[1], 0))))
        fail_msg("%s at width %u on %#lx, %#lx", *names, width, a, b);
    }
  module_free(module);
}

static void binary_operators_agree_with_c(void **state) {
  (void)state;
  static const char *const names[] = {"add(signed)",
                                      "add(wrapping)",
                                      "subtract(signed)",
                                      "subtract(unsigned)",
                                      "multiply(signed)",
                                      "multiply(unsigned)",
                                      "divide(signed)",
                                      "divide(unsigned)",
                                      "divide_exactly(signed)",
                                      "modulo(signed)",
                                      "modulo(unsigned)",
                                      "minimum(signed)",
                                      "maximum(unsigned)",
                                      "and",
                                      "or",
                                      "xor",
                                      "shift_left",
                                      "shift_right(signed)",
                                      "shift_right(unsigned)",
                                      "rotate_left",
                                      "rotate_right",
                                      "equal",
                                      "less(signed)",
                                      "less(unsigned)",
                                      NULL};
  check_operators(names, 2);
}

static void unary_operators_agree_with_c(void **state) {
  (void)state;
  static const char *const names[] = {
      "negate(signed)", "absolute(signed)", "absolute(wrapping)", "complement",
      "ones",           "leading_zeros",    "trailing_zeros",     NULL};
  check_operators(names, 1);
}

UNIT_GROUP(integers, cmocka_unit_test(binary_operators_agree_with_c),
           cmocka_unit_test(unary_operators_agree_with_c))
