/* Equality, order and overflow tests on numbers. */
#include "lctrs-core/theory/theory.h"

static Term *atom(Terms *terms, Op op, Term *a, Term *b) {
  return theory_node(terms, op, SORT_BOOL, 0, 2, (Term *[]){a, b});
}

static bool has_bounds(const Term *term) {
  return term->width > 0 && term->width <= 64;
}

static bool never_equal(Terms *terms, Term *a, Term *b) {
  if (!has_bounds(a))
    return false;
  if (placement_occurs(a) && placement_occurs(b) &&
      bounds_of(terms, linear_subtract(terms, a, b)).umin > 0)
    return true;
  Bounds x = bounds_of(terms, a);
  Bounds y = bounds_of(terms, b);
  return (x.zeros & y.ones) || (x.ones & y.zeros) || x.umax < y.umin || y.umax < x.umin ||
         x.smax < y.smin || y.smax < x.smin;
}

static bool is_zero_extension(const Term *term) {
  return term->op == OP_CONCAT && term_is_value(term->args[0], 0);
}

/* When both terms are the same kind of extension from a smaller width, narrows them to it. */
static bool narrow(Terms *terms, Term **a, Term **b, bool with_sign) {
  unsigned width = 0;
  Term *both[] = {*a, *b};
  for (int i = 0; i < 2; i++) {
    unsigned inner = 0;
    if (with_sign ? both[i]->op == OP_SEXT : is_zero_extension(both[i]))
      inner = both[i]->args[!with_sign]->width;
    else if (both[i]->op != OP_NUMBER)
      return false;
    width = inner > width ? inner : width;
  }
  if (width == 0)
    return false;
  for (int i = 0; i < 2; i++) {
    Term *low = bits_extract(terms, both[i], 0, width);
    if (both[i]->op == OP_NUMBER &&
        constant_extract(terms, low, 0, both[i]->width, with_sign) != both[i])
      return false;
    both[i] = low;
  }
  *a = both[0];
  *b = both[1];
  return true;
}

static Term *equal_to_number(Terms *terms, Term *a, Term *number) {
  if (a->op == OP_ITE && (a->args[1]->op == OP_NUMBER || a->args[2]->op == OP_NUMBER))
    return REWRITE(terms, "equal-ite", REDEX(OP_EQUAL, a, number),
                   logic_ite(terms, a->args[0], logic_equal(terms, a->args[1], number),
                             logic_equal(terms, a->args[2], number)));
  if (a->width == 1 && number->value == 0)
    return REWRITE(terms, "equal-zero-bit", REDEX(OP_EQUAL, a, number),
                   logic_not(terms, logic_equal(terms, a, term_number(terms, 1, 1))));
  if (a->op == OP_CONCAT && (a->args[0]->op == OP_NUMBER || a->args[1]->op == OP_NUMBER)) {
    unsigned low = a->args[1]->width;
    return REWRITE(
        terms, "equal-concat", REDEX(OP_EQUAL, a, number),
        logic_and(terms,
                  logic_equal(terms, a->args[0], bits_extract(terms, number, low, a->width - low)),
                  logic_equal(terms, a->args[1], bits_extract(terms, number, 0, low))));
  }
  if (a->op == OP_BITS_XOR && a->arity == 2 &&
      (a->args[0]->op == OP_NUMBER || term_is_value(number, 0)))
    return REWRITE(
        terms, "equal-xor", REDEX(OP_EQUAL, a, number),
        logic_equal(terms, a->args[1],
                    bitwise_apply(terms, OP_BITS_XOR, 2, (Term *[]){a->args[0], number})));
  return atom(terms, OP_EQUAL, a, number);
}

static bool is_linear(const Term *term) {
  return term->op == OP_ADD || (term->op == OP_MULTIPLY && term->args[0]->op == OP_NUMBER);
}

/* Cancels what two sums share, if that leaves x = c or x = y. */
static bool cancel(Terms *terms, Term **a, Term **b) {
  Term *difference = linear_subtract(terms, *a, *b);
  Term *zero = term_number(terms, difference->width, 0);
  if (difference->op == OP_ADD && difference->arity != 2)
    return false;
  Term *first = difference->op == OP_ADD ? difference->args[0] : zero;
  Term *second = difference->op == OP_ADD ? difference->args[1] : difference;
  Term *x = second;
  Term *y = linear_negate(terms, first);
  if (is_linear(x) || is_linear(y)) {
    x = linear_negate(terms, second);
    y = first;
  }
  if (is_linear(x) || is_linear(y))
    return false;
  *a = x;
  *b = y;
  return true;
}

/* The sum of the summands that both have. */
static Term *shared_part(Terms *terms, Term *a, Term *b) {
  Term *shared = term_number(terms, a->width, 0);
  for (unsigned i = 0; i < (a->op == OP_ADD ? a->arity : 1U); i++)
    for (unsigned j = 0; j < (b->op == OP_ADD ? b->arity : 1U); j++) {
      Term *summand = a->op == OP_ADD ? a->args[i] : a;
      if (summand == (b->op == OP_ADD ? b->args[j] : b) && summand->op != OP_ADD)
        shared = linear_add(terms, shared, summand);
    }
  return shared;
}

/* Dividing a product by one factor gives the other just when the product has not wrapped around.
   NULL if the equation is not of this kind. */
static Term *undoes_product(Terms *terms, const Term *quotient, Term *factor) {
  if (quotient->op != OP_UDIV || quotient->width > 64 || factor->op == OP_NUMBER)
    return NULL;
  Term *product = quotient->args[0];
  Term *divisor = quotient->args[1];
  if (divisor->op == OP_NUMBER || product != linear_multiply(terms, divisor, factor))
    return NULL;
  unsigned wide = 2 * factor->width + 2;
  Term *exact =
      linear_multiply(terms, bits_zext(terms, divisor, wide), bits_zext(terms, factor, wide));
  return logic_ite(terms, logic_equal(terms, divisor, term_number(terms, factor->width, 0)),
                   logic_equal(terms, factor, term_number(terms, factor->width, -1)),
                   logic_equal(terms, exact, bits_zext(terms, product, wide)));
}

static Term *equal_cancelled(Terms *terms, Term *a, Term *b) {
  return (is_linear(a) || is_linear(b)) && cancel(terms, &a, &b) ? logic_equal(terms, a, b) : NULL;
}

static Term *equal_narrowed(Terms *terms, Term *a, Term *b) {
  return narrow(terms, &a, &b, false) || narrow(terms, &a, &b, true) ? logic_equal(terms, a, b)
                                                                     : NULL;
}

static Term *simplify_equal(Terms *terms, Term *a, Term *b) {
  if (never_equal(terms, a, b))
    return REWRITE(terms, "equal-bounds", REDEX(OP_EQUAL, a, b), terms->no);
  Term *result =
      REWRITE(terms, "equal-quotient", REDEX(OP_EQUAL, a, b),
              a->op == OP_UDIV ? undoes_product(terms, a, b) : undoes_product(terms, b, a));
  if (!result)
    result = REWRITE(terms, "equal-cancel", REDEX(OP_EQUAL, a, b), equal_cancelled(terms, a, b));
  if (!result)
    result = REWRITE(terms, "equal-narrow", REDEX(OP_EQUAL, a, b), equal_narrowed(terms, a, b));
  if (result)
    return result;
  Term *shared = shared_part(terms, a, b);
  if (!term_is_value(shared, 0))
    return REWRITE(
        terms, "equal-shared", REDEX(OP_EQUAL, a, b),
        logic_equal(terms, linear_subtract(terms, a, shared), linear_subtract(terms, b, shared)));
  if (a->op == OP_NUMBER)
    return REWRITE(terms, "equal-order", REDEX(OP_EQUAL, a, b), equal_to_number(terms, b, a));
  if (b->op == OP_NUMBER)
    return equal_to_number(terms, a, b);
  if (a->width == 1) {
    Term *one = term_number(terms, 1, 1);
    return REWRITE(terms, "equal-one-bit", REDEX(OP_EQUAL, a, b),
                   logic_equal(terms, logic_equal(terms, a, one), logic_equal(terms, b, one)));
  }
  return atom(terms, OP_EQUAL, a, b);
}

Term *compare_equal(Terms *terms, Term *a, Term *b) {
  if (a->hash > b->hash)
    return REWRITE(terms, "equal-order", REDEX(OP_EQUAL, a, b), compare_equal(terms, b, a));
  Term *result = table_get(&terms->caches[CACHE_EQUAL], a, b);
  if (result)
    return REWRITE(terms, "cached", REDEX(OP_EQUAL, a, b), result);
  result = simplify_equal(terms, a, b);
  table_put(&terms->caches[CACHE_EQUAL], a, b, result);
  return result;
}

/* NULL when the bounds leave the comparison open. */
static Term *less_by_bounds(Terms *terms, Op op, Term *a, Term *b) {
  Bounds x = bounds_of(terms, a);
  Bounds y = bounds_of(terms, b);
  if (op == OP_ULT ? x.umax < y.umin : x.smax < y.smin)
    return REWRITE(terms, "less-bounds-true", REDEX(op, a, b), terms->yes);
  if (op == OP_ULT ? x.umin >= y.umax : x.smin >= y.smax)
    return REWRITE(terms, "less-bounds-false", REDEX(op, a, b), terms->no);
  if (op == OP_SLT && x.smin >= 0 && y.smin >= 0)
    return REWRITE(terms, "less-nonnegative", REDEX(op, a, b), compare_less(terms, OP_ULT, a, b));
  if (a->op == OP_NUMBER) /* It is below the greatest value of b, so adding 1 does not wrap. */
    return REWRITE(terms, "less-flip", REDEX(op, a, b),
                   logic_not(terms, compare_less(terms, op, b, linear_offset(terms, a, 1))));
  if (op == OP_ULT && term_is_value(b, 1))
    return REWRITE(terms, "less-one", REDEX(op, a, b),
                   logic_equal(terms, a, term_number(terms, a->width, 0)));
  if (op == OP_ULT && term_is_value(b, low_bits(b->width)))
    return REWRITE(terms, "less-greatest", REDEX(op, a, b),
                   logic_not(terms, logic_equal(terms, a, b)));
  return NULL;
}

/* NULL unless two integers differ by a constant. */
static Term *less_by_gap(Terms *terms, Term *a, Term *b) {
  Term *gap = linear_subtract(terms, a, b);
  return gap->op == OP_NUMBER ? constant_binary(terms, OP_LESS, gap, term_int(terms, 0)) : NULL;
}

static Term *less_narrowed(Terms *terms, Op op, Term *a, Term *b) {
  if (narrow(terms, &a, &b, false))
    return compare_less(terms, OP_ULT, a, b);
  return narrow(terms, &a, &b, true) ? compare_less(terms, op, a, b) : NULL;
}

Term *compare_less(Terms *terms, Op op, Term *a, Term *b) {
  if (a == b)
    return REWRITE(terms, "less-same", REDEX(op, a, b), terms->no);
  if (a->op == OP_NUMBER && b->op == OP_NUMBER)
    return REWRITE(terms, "less-constant", REDEX(op, a, b), constant_binary(terms, op, a, b));
  if (op == OP_LESS) {
    Term *truth = REWRITE(terms, "less-gap", REDEX(op, a, b), less_by_gap(terms, a, b));
    return truth ? truth : atom(terms, op, a, b);
  }
  Term *result = has_bounds(a) ? less_by_bounds(terms, op, a, b) : NULL;
  if (!result)
    result = REWRITE(terms, "less-narrow", REDEX(op, a, b), less_narrowed(terms, op, a, b));
  if (result)
    return result;
  if (bits_is_choice(a) && b->op == OP_NUMBER)
    return REWRITE(terms, "less-choice", REDEX(op, a, b),
                   logic_ite(terms, a->args[0], constant_binary(terms, op, a->args[1], b),
                             constant_binary(terms, op, a->args[2], b)));
  return atom(terms, op, a, b);
}

Term *compare_at_most(Terms *terms, Op op, Term *a, Term *b) {
  return REWRITE(terms, "at-most-definition",
                 REDEX(op == OP_LESS  ? OP_AT_MOST
                       : op == OP_ULT ? OP_ULE
                                      : OP_SLE,
                       a, b),
                 logic_not(terms, compare_less(terms, op, b, a)));
}

static bool always_fits(Terms *terms, Op op, Term *a, Term *b) {
  Bounds x = bounds_of(terms, a);
  Bounds y = bounds_of(terms, b);
  for (int corner = 0; corner < 4; corner++) {
    int64_t p = corner & 1 ? x.smax : x.smin;
    int64_t q = corner & 2 ? y.smax : y.smin;
    int64_t result = 0;
    bool overflow = op == OP_SUM_FITS          ? __builtin_add_overflow(p, q, &result)
                    : op == OP_DIFFERENCE_FITS ? __builtin_sub_overflow(p, q, &result)
                                               : __builtin_mul_overflow(p, q, &result);
    if (overflow || sign_extended((uint64_t)result, a->width) != result)
      return false;
  }
  return true;
}

/* With one operand constant, the test is a range of the other. */
static Term *fits_constant(Terms *terms, Op op, Term *a, int64_t constant) {
  int64_t most = (int64_t)(low_bits(a->width) >> 1);
  int64_t least = -most - 1;
  if (op == OP_PRODUCT_FITS) {
    int64_t low = constant == -1 ? -most : (constant > 0 ? least : most) / constant;
    most = constant == -1 ? most : (constant > 0 ? most : least) / constant;
    least = low;
  } else if (op == OP_SUM_FITS) {
    *(constant > 0 ? &most : &least) -= constant;
  } else {
    *(constant > 0 ? &least : &most) += constant;
  }
  return logic_and(terms, compare_at_most(terms, OP_SLT, term_number(terms, a->width, least), a),
                   compare_at_most(terms, OP_SLT, a, term_number(terms, a->width, most)));
}

Term *compare_fits(Terms *terms, Op op, Term *a, Term *b) {
  if (a->op == OP_NUMBER && b->op == OP_NUMBER)
    return REWRITE(terms, "fits-constant", REDEX(op, a, b), constant_binary(terms, op, a, b));
  if (op != OP_DIFFERENCE_FITS && (a->op == OP_NUMBER || (b->op != OP_NUMBER && a->hash > b->hash)))
    return REWRITE(terms, "fits-order", REDEX(op, a, b), compare_fits(terms, op, b, a));
  if (term_is_value(b, 0) || (has_bounds(a) && always_fits(terms, op, a, b)) ||
      (op == OP_DIFFERENCE_FITS && a == b))
    return REWRITE(terms, "fits-always", REDEX(op, a, b), terms->yes);
  if (has_bounds(a) && b->op == OP_NUMBER)
    return REWRITE(terms, "fits-range", REDEX(op, a, b),
                   fits_constant(terms, op, a, sign_extended(b->value, b->width)));
  return atom(terms, op, a, b);
}
