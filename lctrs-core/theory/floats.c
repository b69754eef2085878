/* IEEE 754 arithmetic on the bits of binary32, binary64, x87 extended and binary128 numbers,
   rounding to nearest. Constants are computed by this machine. A NaN result is never computed, and
   the identities here do not keep apart which NaN an operation gives. */
#include "lctrs-core/theory/theory.h"

#include <string.h>

__extension__ typedef unsigned __int128 Word;
__extension__ typedef __int128 SignedWord;
__extension__ typedef __float128 Quad; /* Holds every value of the other formats exactly. */

typedef union {
  Word bits;
  float single;
  double twice;
  long double extended;
  Quad quad;
} Number;

static bool is_format(unsigned width) {
  return width == 32 || width == 64 || width == 80 || width == 128;
}

static Word bits_of(const Term *number) {
  if (!(number->flags & TERM_LARGE))
    return number->value;
  return (Word)mpz_getlimbn(number->large, 1) << 64 | mpz_getlimbn(number->large, 0);
}

static Term *from_bits(Terms *terms, unsigned width, Word bits) {
  mp_limb_t limbs[] = {(mp_limb_t)bits, (mp_limb_t)(bits >> 64)};
  mpz_t value;
  return term_large_number(terms, width, mpz_roinit_n(value, limbs, 2));
}

/* An x87 encoding whose integer bit is wrong is no value of C. The processor takes some for NaNs,
   and others for numbers. */
static bool is_value(const Term *term) {
  return term->width != 80 || (bits_of(term) >> 63 & 1) == ((bits_of(term) >> 64 & 0x7fff) != 0);
}

static Quad decode(const Term *term) {
  Number number = {bits_of(term)};
  if (term->width == 80)
    return is_value(term) ? (Quad)number.extended : (Quad)__builtin_nan("");
  return term->width == 32   ? (Quad)number.single
         : term->width == 64 ? (Quad)number.twice
                             : number.quad;
}

static Term *encode(Terms *terms, unsigned width, Quad value) {
  Number number = {0};
  if (width == 32)
    number.single = (float)value;
  else if (width == 64)
    number.twice = (double)value;
  else if (width == 80)
    number.extended = (long double)value;
  else
    number.quad = value;
  return __builtin_isnan(value) ? NULL : from_bits(terms, width, number.bits);
}

static bool is(const Term *name, const char *text) {
  return strcmp(name->name, text) == 0;
}

static bool multiplies(const Term *name) {
  return is(name, "multiply") || is(name, "strict_multiply");
}

static bool divides(const Term *name) {
  return is(name, "divide") || is(name, "strict_divide");
}

/* Rounding twice is harmless from binary128 to binary32 and binary64, but not to x87's format. */
static Quad compute(const Term *name, unsigned width, Quad x, Quad y) {
  long double a = (long double)x;
  long double b = (long double)y;
  if (is(name, "add"))
    return width == 80 ? (Quad)(a + b) : x + y;
  if (multiplies(name))
    return width == 80 ? (Quad)(a * b) : x * y;
  return !divides(name) ? (Quad)__builtin_nan("") : width == 80 ? (Quad)(a / b) : x / y;
}

static Term *to_integer(Terms *terms, bool is_signed, unsigned width, Quad x) {
  Quad half = (Quad)((Word)1 << (width - 1));
  if (is_signed)
    return x > -half - 1 && x < half ? from_bits(terms, width, (Word)(SignedWord)x) : NULL;
  return x > -1 && x < 2 * half ? from_bits(terms, width, (Word)x) : NULL;
}

static Term *on_constants(Terms *terms, const Term *name, unsigned width, Term *a, const Term *b) {
  if (libm_is_name(name))
    return libm_constant(terms, name, width, a, b);
  if (is(name, "from_signed") || is(name, "from_unsigned")) {
    if (a->width > 64 || !is_format(width))
      return NULL;
    return encode(terms, width,
                  is(name, "from_signed") ? (Quad)sign_extended(a->value, a->width)
                                          : (Quad)a->value);
  }
  if (!is_format(a->width) || width > 128 || !is_value(a) || !is_value(b))
    return NULL;
  Quad x = decode(a);
  Quad y = decode(b);
  if (is(name, "to_signed") || is(name, "to_unsigned"))
    return to_integer(terms, is(name, "to_signed"), width, x);
  if (is(name, "less") || is(name, "at_most") || is(name, "equal"))
    return term_number(terms, width,
                       is(name, "less")    ? x < y
                       : is(name, "equal") ? x == y
                                           : x <= y);
  if (!is_format(width))
    return NULL;
  return encode(terms, width, is(name, "convert") ? x : compute(name, width, x, y));
}

#define REDEX_FLOAT(name, width, a, b) REDEX(OP_FLOAT, name, term_int(terms, width), a, b)

/* Identities of a product or a quotient with a constant, or NULL. */
static Term *scaled(Terms *terms, Term *name, Term *a, Term *constant) {
  unsigned width = a->width;
  Quad factor = decode(constant);
  bool is_strict = is(name, "strict_multiply") || is(name, "strict_divide");
  if (factor == 1 && !is_strict)
    return a;
  if (factor == -1 && !is_strict)
    return bitwise_apply(terms, OP_BITS_XOR, 2,
                         (Term *[]){a, from_bits(terms, width, (Word)1 << (width - 1))});
  if (multiplies(name))
    return factor == 2 ? floats_apply(terms, term_id(terms, "add"), width, a, a) : NULL;
  Number wide = {.quad = factor};
  Term *inverse = wide.bits << 16 == 0 ? encode(terms, width, 1 / factor) : NULL;
  return inverse && decode(inverse) * factor == 1
             ? floats_apply(terms, term_id(terms, is_strict ? "strict_multiply" : "multiply"),
                            width, a, inverse)
             : NULL;
}

static Term *equal_to_constant(Terms *terms, Term *a, Term *constant) {
  unsigned significant = decode(constant) == 0 ? a->width - 1 : a->width;
  Term *same = logic_equal(terms, bits_extract(terms, a, 0, significant),
                           bits_extract(terms, constant, 0, significant));
  return logic_ite(terms, __builtin_isnan(decode(constant)) ? terms->no : same,
                   term_number(terms, 1, 1), term_number(terms, 1, 0));
}

Term *floats_apply(Terms *terms, Term *name, unsigned width, Term *a, Term *b) {
  bool commutes = is(name, "add") || multiplies(name) || is(name, "equal");
  if (commutes && b->op != OP_NUMBER && (a->op == OP_NUMBER || a->hash > b->hash))
    return REWRITE(terms, "float-order", REDEX_FLOAT(name, width, a, b),
                   floats_apply(terms, name, width, b, a));
  Term *result = NULL;
  if (a->op == OP_NUMBER && b->op == OP_NUMBER)
    result = REWRITE(terms, "float-constant", REDEX_FLOAT(name, width, a, b),
                     on_constants(terms, name, width, a, b));
  else if (b->op == OP_NUMBER && is(name, "equal") && width == 1 &&
           (a->width == 32 || a->width == 64))
    result = REWRITE(terms, "float-equal", REDEX_FLOAT(name, width, a, b),
                     equal_to_constant(terms, a, b));
  else if (is(name, "less") && term_is_value(b, 0) &&
           term_is_value(bits_extract(terms, a, a->width - 1, 1), 0))
    result = REWRITE(terms, "float-not-negative", REDEX_FLOAT(name, width, a, b),
                     term_number(terms, width, 0));
  else if (b->op == OP_NUMBER && is_format(width) && a->width == width &&
           (multiplies(name) || divides(name)))
    result =
        REWRITE(terms, "float-scale", REDEX_FLOAT(name, width, a, b), scaled(terms, name, a, b));
  return result ? result
                : theory_node(terms, OP_FLOAT, SORT_BITS, width, 4,
                              (Term *[]){name, term_int(terms, width), a, b});
}
