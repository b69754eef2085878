/* Every simplification of a builtin is held against Z3: a random expression is built once through
   the theories and once directly in the solver, and the two must be equal. */
#include "testsuite/unit/unit.h"

#include "lctrs-core/entail/solver.h"
#include "lctrs-core/syntax/print.h"
#include "lctrs-core/theory/memory.h"

enum { ROUNDS = 2500, UNITS = 300000, DEPTH = 3 };

typedef struct {
  Terms *terms;
  Solver solver;
  uint64_t random;
} Maker;

/* `plain` is made of nodes that were never simplified. */
typedef struct {
  Term *plain, *simple;
} Twin;

static unsigned pick(Maker *maker, unsigned count) {
  return (unsigned)(unit_random(&maker->random) % count);
}

static Twin same(Term *term) {
  return (Twin){term, term};
}

static Twin apply(Maker *maker, Op op, SortKind sort, unsigned width, unsigned count,
                  const Twin *args) {
  Term *plain[3];
  Term *simple[3];
  for (unsigned i = 0; i < count; i++) {
    plain[i] = args[i].plain;
    simple[i] = args[i].simple;
  }
  return (Twin){theory_node(maker->terms, op, sort, width, count, plain),
                theory_apply(maker->terms, op, count, simple)};
}

static Twin variable(Maker *maker, SortKind sort, unsigned width) {
  Term *name = term_id(maker->terms, pick(maker, 2) ? "x" : "y");
  return same(term_variable(maker->terms, name, terms_sort(maker->terms, sort), width));
}

static unsigned any_width(Maker *maker) {
  static const unsigned widths[] = {1, 3, 4, 4, 8, 8, 8, 32, 64, 72};
  return widths[pick(maker, ARRAY_SIZE(widths))];
}

static Twin make_number(Maker *maker, unsigned width, int depth);

static Twin make_formula(Maker *maker, int depth) {
  static const Op tests[] = {OP_EQUAL,    OP_EQUAL,           OP_ULT,         OP_SLT,
                             OP_SUM_FITS, OP_DIFFERENCE_FITS, OP_PRODUCT_FITS};
  static const Op connectives[] = {OP_NOT, OP_AND, OP_AND, OP_EQUAL, OP_ITE};
  if (depth <= 0)
    return variable(maker, SORT_BOOL, 0);
  Twin args[3];
  if (pick(maker, 3) == 0) {
    Op op = connectives[pick(maker, ARRAY_SIZE(connectives))];
    for (int i = 0; i < 3; i++)
      args[i] = make_formula(maker, depth - 1);
    return apply(maker, op, SORT_BOOL, 0, op == OP_NOT ? 1 : op == OP_ITE ? 3 : 2, args);
  }
  unsigned width = pick(maker, 8) ? any_width(maker) : 0;
  for (int i = 0; i < 2; i++)
    args[i] = make_number(maker, width, depth - 1);
  Op op = width ? tests[pick(maker, ARRAY_SIZE(tests))] : pick(maker, 2) ? OP_LESS : OP_EQUAL;
  return apply(maker, op, SORT_BOOL, 0, 2, args);
}

static Twin make_resized(Maker *maker, unsigned width, int depth) {
  Terms *terms = maker->terms;
  unsigned other = any_width(maker);
  Twin inner = make_number(maker, other, depth - 1);
  Twin size = same(term_int(terms, width));
  if (other >= width)
    return apply(maker, OP_EXTRACT, SORT_BITS, width, 3,
                 (Twin[]){inner,
                          same(term_int(terms, pick(maker, 2) * pick(maker, other - width + 1))),
                          size});
  if (pick(maker, 3) == 0)
    return apply(maker, OP_SEXT, SORT_BITS, width, 2, (Twin[]){inner, size});
  Twin high = pick(maker, 2) ? same(term_number(terms, width - other, 0))
                             : make_number(maker, width - other, depth - 1);
  return apply(maker, OP_CONCAT, SORT_BITS, width, 2, (Twin[]){high, inner});
}

static Twin make_number(Maker *maker, unsigned width, int depth) {
  static const Op on_bits[] = {OP_ADD,  OP_ADD,  OP_MULTIPLY, OP_BITS_AND, OP_BITS_OR,
                               OP_SHL,  OP_LSHR, OP_ASHR,     OP_BITS_XOR, OP_UDIV,
                               OP_UREM, OP_SDIV, OP_SREM};
  static const Op on_ints[] = {OP_ADD, OP_ADD, OP_MULTIPLY, OP_DIVIDE, OP_MODULO};
  SortKind sort = width ? SORT_BITS : SORT_INT;
  unsigned choice = pick(maker, 10);
  if (depth <= 0 || choice < 2)
    return pick(maker, 2)
               ? variable(maker, sort, width)
               : same(term_number(maker->terms, width, (int64_t)unit_awkward(&maker->random)));
  if (choice < 5 && width)
    return make_resized(maker, width, depth);
  Twin args[] = {make_formula(maker, choice == 5 ? depth - 1 : 0),
                 make_number(maker, width, depth - 1),
                 make_number(maker, width, depth - 1 - (int)pick(maker, 2))};
  if (choice == 5 && width && pick(maker, 2)) { /* Near a minimum. */
    Twin bound = args[2];
    if (pick(maker, 2))
      bound = apply(maker, OP_ADD, sort, width, 2,
                    (Twin[]){bound, same(term_number(maker->terms, width, 1))});
    args[0] = apply(maker, pick(maker, 2) ? OP_ULT : OP_SLT, SORT_BOOL, 0, 2,
                    pick(maker, 2) ? (Twin[]){args[1], bound} : (Twin[]){bound, args[1]});
  }
  if (choice == 5)
    return apply(maker, OP_ITE, sort, width, 3, args);
  Op op =
      width ? on_bits[pick(maker, ARRAY_SIZE(on_bits))] : on_ints[pick(maker, ARRAY_SIZE(on_ints))];
  return apply(maker, op, sort, width, 2, args + 1);
}

static Term *plain_node(Maker *maker, Op op, Term *a, Term *b) {
  return theory_node(maker->terms, op, SORT_BOOL, 0, b ? 2 : 1, (Term *[]){a, b});
}

/* Returns whether the solver confirmed the claim. */
static bool confirm(Maker *maker, Term *claim) {
  assert_false(terms_failed(maker->terms));
  solver_restart(&maker->solver, UINT64_MAX);
  SmtAnswer answer =
      solver_check(&maker->solver, plain_node(maker, OP_NOT, claim, NULL), UNITS, false);
  if (answer == SMT_SATISFIABLE)
    fail_msg("does not hold: %s", print_to_string(claim, 300));
  return answer == SMT_UNSATISFIABLE;
}

static void for_each_round(bool (*round)(Maker *), unsigned rounds) {
  Maker maker = {.terms = terms_new(), .random = unit_seed()};
  maker.solver.terms = maker.terms;
  unsigned confirmed = 0;
  for (unsigned i = 0; i < rounds; i++)
    confirmed += round(&maker);
  assert_true(confirmed >= rounds * 9 / 10);
  solver_free(&maker.solver);
  terms_free(maker.terms);
}

static bool formula_round(Maker *maker) {
  Twin twin = make_formula(maker, DEPTH);
  return confirm(maker, plain_node(maker, OP_EQUAL, twin.plain, twin.simple));
}

static bool number_round(Maker *maker) {
  Twin twin = make_number(maker, pick(maker, 8) ? any_width(maker) : 0, DEPTH);
  return confirm(maker, plain_node(maker, OP_EQUAL, twin.plain, twin.simple));
}

static bool bounds_round(Maker *maker) {
  Terms *terms = maker->terms;
  unsigned width = pick(maker, 4) ? 8 : 64;
  Term *term = make_number(maker, width, DEPTH).simple;
  Bounds bounds = bounds_of(terms, term);
  Term *known = theory_node(
      terms, OP_BITS_AND, SORT_BITS, width, 2,
      (Term *[]){term, term_number(terms, width, (int64_t)(bounds.zeros | bounds.ones))});
  Term *breaches[] = {
      plain_node(maker, OP_ULT, term, term_number(terms, width, (int64_t)bounds.umin)),
      plain_node(maker, OP_ULT, term_number(terms, width, (int64_t)bounds.umax), term),
      plain_node(maker, OP_SLT, term, term_number(terms, width, bounds.smin)),
      plain_node(maker, OP_SLT, term_number(terms, width, bounds.smax), term)};
  Term *claim = plain_node(maker, OP_EQUAL, known, term_number(terms, width, (int64_t)bounds.ones));
  for (size_t i = 0; i < ARRAY_SIZE(breaches); i++)
    claim = plain_node(maker, OP_AND, claim, plain_node(maker, OP_NOT, breaches[i], NULL));
  return confirm(maker, claim);
}

/* Random terms seldom divide a product by one of its factors. */
static bool quotient_round(Maker *maker) {
  Terms *terms = maker->terms;
  unsigned width = 2 + pick(maker, 3);
  Term *x = bits_extract(terms, make_number(maker, 8, 1).simple, 0, width);
  Term *y = bits_extract(terms, make_number(maker, 8, 1).simple, 0, width);
  Term *quotient = bitwise_divide(terms, OP_UDIV, linear_multiply(terms, x, y), x);
  return confirm(maker, plain_node(maker, OP_EQUAL, plain_node(maker, OP_EQUAL, quotient, y),
                                   logic_equal(terms, quotient, y)));
}

static void quotients_keep_their_meaning(void **state) {
  (void)state;
  for_each_round(quotient_round, 30);
}

static void formulas_keep_their_meaning(void **state) {
  (void)state;
  for_each_round(formula_round, ROUNDS);
}

static void numbers_keep_their_meaning(void **state) {
  (void)state;
  for_each_round(number_round, ROUNDS);
}

static void bounds_hold(void **state) {
  (void)state;
  for_each_round(bounds_round, ROUNDS / 3);
}

UNIT_GROUP(simplifier, cmocka_unit_test(formulas_keep_their_meaning),
           cmocka_unit_test(numbers_keep_their_meaning), cmocka_unit_test(bounds_hold),
           cmocka_unit_test(quotients_keep_their_meaning))
