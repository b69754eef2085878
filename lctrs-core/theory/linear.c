/* Sums are kept as a constant and multiples of distinct terms, in hash order. */
#include "lctrs-core/theory/theory.h"

typedef struct {
  Term *base, *coefficient; /* A NULL coefficient is 1. */
} Summand;

enum { MAX_SUMMANDS = 2 * MAX_FLAT + 2 };

typedef struct {
  Term *constant;
  unsigned count;
  Summand summands[MAX_SUMMANDS];
} Sum;

static Term *number_node(Terms *terms, Op op, unsigned count, Term *const *args) {
  return term_node(terms, &terms->builtins[op], args[0]->sort, args[0]->width, count, args);
}

static bool is_multiple(const Term *term) {
  return term->op == OP_MULTIPLY && term->args[0]->op == OP_NUMBER;
}

Term *linear_factor(Terms *terms, Term *summand, Term **coefficient) {
  *coefficient = is_multiple(summand) ? summand->args[0] : term_number(terms, summand->width, 1);
  return is_multiple(summand) ? summand->args[1] : summand;
}

static Term *times(Terms *terms, Term *a, Term *b) {
  if (!a || !b)
    return a ? a : b;
  return constant_binary(terms, OP_MULTIPLY, a, b);
}

static void add_summand(Terms *terms, Sum *sum, Term *term, Term *scale) {
  if (term->op == OP_NUMBER) {
    term = times(terms, term, scale);
    sum->constant = sum->constant ? constant_binary(terms, OP_ADD, sum->constant, term) : term;
    return;
  }
  if (is_multiple(term)) {
    scale = times(terms, scale, term->args[0]);
    term = term->args[1];
  }
  unsigned at = 0;
  while (at < sum->count && sum->summands[at].base != term &&
         sum->summands[at].base->hash <= term->hash)
    at++;
  Summand *summand = &sum->summands[at];
  if (at < sum->count && summand->base == term) {
    Term *one = term_number(terms, term->width, 1);
    summand->coefficient = constant_binary(terms, OP_ADD, scale ? scale : one,
                                           summand->coefficient ? summand->coefficient : one);
    return;
  }
  for (unsigned i = sum->count++; i > at; i--)
    sum->summands[i] = sum->summands[i - 1];
  *summand = (Summand){term, scale};
}

static void add_flattened(Terms *terms, Sum *sum, Term *term, Term *scale) {
  if (term->op == OP_ADD)
    for (unsigned i = 0; i < term->arity; i++)
      add_summand(terms, sum, term->args[i], scale);
  else
    add_summand(terms, sum, term, scale);
}

/* NULL when the sum is too long to keep flat. */
static Term *build(Terms *terms, const Sum *sum, unsigned width) {
  Term *args[MAX_SUMMANDS + 1];
  unsigned count = 0;
  if (sum->constant && !term_is_value(sum->constant, 0))
    args[count++] = sum->constant;
  for (unsigned i = 0; i < sum->count; i++) {
    const Summand *summand = &sum->summands[i];
    if (!summand->coefficient || term_is_value(summand->coefficient, 1))
      args[count++] = summand->base;
    else if (!term_is_value(summand->coefficient, 0))
      args[count++] =
          number_node(terms, OP_MULTIPLY, 2, (Term *[]){summand->coefficient, summand->base});
  }
  if (count > MAX_FLAT)
    return NULL;
  if (count < 2)
    return count ? args[0] : term_number(terms, width, 0);
  return number_node(terms, OP_ADD, count, args);
}

static Term *combine(Terms *terms, Term *a, Term *b, Term *b_scale) {
  Sum sum;
  sum.constant = NULL;
  sum.count = 0;
  add_flattened(terms, &sum, a, NULL);
  add_flattened(terms, &sum, b, b_scale);
  Term *result = build(terms, &sum, a->width);
  if (result)
    return result;
  sum.constant = NULL;
  sum.count = 0;
  add_summand(terms, &sum, a, NULL);
  add_summand(terms, &sum, b, b_scale);
  return build(terms, &sum, a->width);
}

Term *linear_add(Terms *terms, Term *a, Term *b) {
  if (term_is_value(a, 0) || term_is_value(b, 0))
    return REWRITE(terms, "add-zero", REDEX(OP_ADD, a, b), term_is_value(a, 0) ? b : a);
  return REWRITE(terms, "add-collect", REDEX(OP_ADD, a, b), combine(terms, a, b, NULL));
}

Term *linear_sum(Terms *terms, unsigned count, Term *const *args) {
  Term *total = args[0];
  for (unsigned i = 1; i < count; i++)
    total = linear_add(terms, total, args[i]);
  return total;
}

Term *linear_subtract(Terms *terms, Term *a, Term *b) {
  return REWRITE(terms, "subtract-collect", REDEX(OP_SUBTRACT, a, b),
                 combine(terms, a, b, term_number(terms, a->width, -1)));
}

Term *linear_negate(Terms *terms, Term *a) {
  return REWRITE(terms, "negate-definition", REDEX(OP_NEGATE, a),
                 linear_subtract(terms, term_number(terms, a->width, 0), a));
}

Term *linear_offset(Terms *terms, Term *a, int64_t offset) {
  return offset ? linear_add(terms, a, term_number(terms, a->width, offset)) : a;
}

static Term *multiply_factors(Terms *terms, Term *a, Term *b) {
  Term *coefficients[2];
  Term *factors[] = {linear_factor(terms, a, &coefficients[0]),
                     linear_factor(terms, b, &coefficients[1])};
  theory_sort(2, factors);
  return linear_multiply(terms, times(terms, coefficients[0], coefficients[1]),
                         number_node(terms, OP_MULTIPLY, 2, factors));
}

Term *linear_multiply(Terms *terms, Term *a, Term *b) {
  if (a->op == OP_NUMBER && b->op == OP_NUMBER)
    return REWRITE(terms, "multiply-constant", REDEX(OP_MULTIPLY, a, b),
                   constant_binary(terms, OP_MULTIPLY, a, b));
  if (a->op == OP_NUMBER)
    return REWRITE(terms, "multiply-distribute", REDEX(OP_MULTIPLY, a, b),
                   combine(terms, term_number(terms, a->width, 0), b, a));
  if (b->op == OP_NUMBER)
    return REWRITE(terms, "multiply-order", REDEX(OP_MULTIPLY, a, b), linear_multiply(terms, b, a));
  return REWRITE(terms, "multiply-factors", REDEX(OP_MULTIPLY, a, b),
                 multiply_factors(terms, a, b));
}

/* Points *rest at the summands other than the constant, and returns how many there are. */
static unsigned split_constant(const Term *const *term, uint64_t *constant,
                               const Term *const **rest) {
  unsigned count = (*term)->op == OP_ADD ? (*term)->arity : 1;
  *rest = (*term)->op == OP_ADD ? (const Term *const *)(*term)->args : term;
  *constant = 0;
  if ((**rest)->op != OP_NUMBER)
    return count;
  *constant = (*(*rest)++)->value;
  return count - 1;
}

bool linear_distance(const Term *a, const Term *b, uint64_t *distance) {
  uint64_t a_constant = 0;
  uint64_t b_constant = 0;
  const Term *const *a_rest = NULL;
  const Term *const *b_rest = NULL;
  unsigned count = split_constant(&a, &a_constant, &a_rest);
  if (count != split_constant(&b, &b_constant, &b_rest))
    return false;
  for (unsigned i = 0; i < count; i++)
    if (a_rest[i] != b_rest[i])
      return false;
  *distance = (a_constant - b_constant) & low_bits(a->width);
  return true;
}
