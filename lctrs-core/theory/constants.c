#include "lctrs-core/theory/theory.h"

static bool is_signed(Op op) {
  return op == OP_SDIV || op == OP_SREM || op == OP_SLT || op == OP_ASHR ||
         (op >= OP_SUM_FITS && op <= OP_PRODUCT_FITS);
}

static void divide(Op op, mpz_t x, const mpz_t y) {
  if (mpz_sgn(y) == 0) {
    if (op == OP_UDIV || op == OP_SDIV)
      mpz_set_si(x, mpz_sgn(x) < 0 ? 1 : -1);
  } else if (op == OP_DIVIDE) {
    (mpz_sgn(y) > 0 ? mpz_fdiv_q : mpz_cdiv_q)(x, x, y);
  } else if (op == OP_MODULO) {
    mpz_mod(x, x, y);
  } else {
    (op == OP_UDIV || op == OP_SDIV ? mpz_tdiv_q : mpz_tdiv_r)(x, x, y);
  }
}

static void compute(Op op, mpz_t x, const mpz_t y, unsigned width) {
  unsigned long count = mpz_sgn(y) >= 0 && mpz_cmp_ui(y, width) < 0 ? mpz_get_ui(y) : width;
  switch (op) {
  case OP_ADD:
  case OP_SUM_FITS:
    mpz_add(x, x, y);
    break;
  case OP_DIFFERENCE_FITS:
  case OP_LESS:
  case OP_ULT:
  case OP_SLT:
    mpz_sub(x, x, y);
    break;
  case OP_MULTIPLY:
  case OP_PRODUCT_FITS:
    mpz_mul(x, x, y);
    break;
  case OP_BITS_AND:
    mpz_and(x, x, y);
    break;
  case OP_BITS_OR:
    mpz_ior(x, x, y);
    break;
  case OP_BITS_XOR:
    mpz_xor(x, x, y);
    break;
  case OP_SHL:
    mpz_mul_2exp(x, x, count);
    break;
  case OP_LSHR:
  case OP_ASHR:
    mpz_fdiv_q_2exp(x, x, count);
    break;
  case OP_CONCAT:
    mpz_mul_2exp(x, x, width);
    mpz_ior(x, x, y);
    break;
  default:
    divide(op, x, y);
  }
}

/* The commonest operations on numbers that fit a word; NULL for the others. */
static Term *constant_words(Terms *terms, Op op, const Term *a, const Term *b) {
  if (!term_is_small(a) || !term_is_small(b) || a->width > 64)
    return NULL;
  if (op == OP_LESS)
    return term_bool(terms, (int64_t)a->value < (int64_t)b->value);
  if (op == OP_ULT)
    return term_bool(terms, a->value < b->value);
  int64_t result = 0;
  bool overflow = false;
  if (op == OP_ADD)
    overflow = __builtin_add_overflow((int64_t)a->value, (int64_t)b->value, &result);
  else if (op == OP_MULTIPLY)
    overflow = __builtin_mul_overflow((int64_t)a->value, (int64_t)b->value, &result);
  else if (op == OP_BITS_AND)
    result = (int64_t)(a->value & b->value);
  else if (op == OP_BITS_OR)
    result = (int64_t)(a->value | b->value);
  else
    return NULL;
  if (a->width)
    return term_number(terms, a->width, result);
  return overflow ? NULL : term_int(terms, result);
}

Term *constant_binary(Terms *terms, Op op, Term *a, Term *b) {
  Term *result = constant_words(terms, op, a, b);
  if (result)
    return result;
  mpz_t x;
  mpz_t y;
  mpz_inits(x, y, NULL);
  term_get_number(a, is_signed(op), x);
  term_get_number(b, is_signed(op), y);
  compute(op, x, y, b->width);
  if (op == OP_LESS || op == OP_ULT || op == OP_SLT) {
    result = term_bool(terms, mpz_sgn(x) < 0);
  } else if (op >= OP_SUM_FITS && op <= OP_PRODUCT_FITS) {
    mpz_fdiv_q_2exp(x, x, a->width - 1);
    result = term_bool(terms, mpz_sgn(x) == 0 || mpz_cmp_si(x, -1) == 0);
  } else {
    result = term_large_number(terms, op == OP_CONCAT ? a->width + b->width : a->width, x);
  }
  mpz_clears(x, y, NULL);
  return result;
}

Term *constant_extract(Terms *terms, Term *a, unsigned low, unsigned width, bool as_signed) {
  if (term_is_small(a) && a->width <= 64 && low + width <= 64) {
    uint64_t word = as_signed && a->width ? (uint64_t)sign_extended(a->value, a->width) : a->value;
    return term_number(terms, width, (int64_t)(word >> low));
  }
  mpz_t x;
  mpz_init(x);
  term_get_number(a, as_signed, x);
  mpz_fdiv_q_2exp(x, x, low);
  Term *result = term_large_number(terms, width, x);
  mpz_clear(x);
  return result;
}
