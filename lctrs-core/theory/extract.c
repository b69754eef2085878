/* Extraction, concatenation and extension. Concatenations nest to the right, and a zero extension
   is a concatenation. */
#include "lctrs-core/theory/memory.h"

#define REDEX_EXTRACT(a, low, width)                                                               \
  REDEX(OP_EXTRACT, a, term_int(terms, low), term_int(terms, width))
#define REDEX_EXTEND(op, a, width) REDEX(op, a, term_int(terms, width))

bool bits_is_choice(const Term *a) {
  return a->op == OP_ITE && a->args[1]->op == OP_NUMBER && a->args[2]->op == OP_NUMBER;
}

static Term *plain_extract(Terms *terms, Term *a, unsigned low, unsigned width) {
  return theory_node(terms, OP_EXTRACT, SORT_BITS, width, 3,
                     (Term *[]){a, term_int(terms, low), term_int(terms, width)});
}

static Term *extract_concat(Terms *terms, const Term *a, unsigned low, unsigned width) {
  unsigned seam = a->args[1]->width;
  if (low >= seam)
    return bits_extract(terms, a->args[0], low - seam, width);
  if (low + width <= seam)
    return bits_extract(terms, a->args[1], low, width);
  return bits_concat(terms, bits_extract(terms, a->args[0], 0, low + width - seam),
                     bits_extract(terms, a->args[1], low, seam - low));
}

static Term *extract_sext(Terms *terms, const Term *a, unsigned low, unsigned width) {
  Term *inner = a->args[0];
  if (low + width <= inner->width)
    return bits_extract(terms, inner, low, width);
  low = low < inner->width ? low : inner->width - 1;
  return bits_sext(terms, bits_extract(terms, inner, low, inner->width - low), width);
}

/* Whether an operation is on extensions, so that truncating its operands makes it simpler. */
static bool is_widened(const Term *a) {
  for (unsigned i = 0; i < a->arity; i++) {
    const Term *arg = a->args[i];
    if (arg->op != OP_NUMBER && arg->op != OP_SEXT && arg->op != OP_CONCAT &&
        !(a->op == OP_ADD && arg->op == OP_MULTIPLY && is_widened(arg)))
      return false;
  }
  return true;
}

static Term *extract_operands(Terms *terms, const Term *a, unsigned low, unsigned width) {
  Term *args[MAX_FLAT + 1];
  for (unsigned i = 0; i < a->arity; i++)
    args[i] = bits_extract(terms, a->args[i], low, width);
  return theory_apply(terms, a->op, a->arity, args);
}

static Term *simplify_extract(Terms *terms, Term *a, unsigned low, unsigned width) {
  if (a->width <= 64) {
    Bounds bounds = bounds_of(terms, a);
    if ((~(bounds.zeros | bounds.ones) >> low & low_bits(width)) == 0)
      return REWRITE(terms, "extract-known-bits", REDEX_EXTRACT(a, low, width),
                     term_number(terms, width, (int64_t)(bounds.ones >> low)));
  }
  switch (a->op) {
  case OP_EXTRACT:
    return REWRITE(terms, "extract-extract", REDEX_EXTRACT(a, low, width),
                   bits_extract(terms, a->args[0], low + (unsigned)a->args[1]->value, width));
  case OP_CONCAT:
    return REWRITE(terms, "extract-concat", REDEX_EXTRACT(a, low, width),
                   extract_concat(terms, a, low, width));
  case OP_SEXT:
    return REWRITE(terms, "extract-sext", REDEX_EXTRACT(a, low, width),
                   extract_sext(terms, a, low, width));
  case OP_ITE:
    if (bits_is_choice(a) || a->width > 64)
      return REWRITE(terms, "extract-ite", REDEX_EXTRACT(a, low, width),
                     logic_ite(terms, a->args[0], bits_extract(terms, a->args[1], low, width),
                               bits_extract(terms, a->args[2], low, width)));
    break;
  case OP_LOAD:
    if (a->width > 64 && low % 8 == 0 && width % 8 == 0)
      return REWRITE(
          terms, "extract-load", REDEX_EXTRACT(a, low, width),
          memory_load(terms, a->args[0], linear_offset(terms, a->args[1], low / 8), width / 8));
    break;
  case OP_ADD:
  case OP_MULTIPLY:
    if (low == 0 && is_widened(a))
      return REWRITE(terms, "extract-arithmetic", REDEX_EXTRACT(a, low, width),
                     extract_operands(terms, a, low, width));
    break;
  case OP_BITS_AND:
  case OP_BITS_OR:
  case OP_BITS_XOR:
    if (is_widened(a) || a->width > 64)
      return REWRITE(terms, "extract-bitwise", REDEX_EXTRACT(a, low, width),
                     extract_operands(terms, a, low, width));
    break;
  default:
    break;
  }
  return NULL;
}

Term *bits_extract(Terms *terms, Term *a, unsigned low, unsigned width) {
  if (width == a->width)
    return REWRITE(terms, "extract-whole", REDEX_EXTRACT(a, low, width), a);
  if (a->op == OP_NUMBER)
    return REWRITE(terms, "extract-constant", REDEX_EXTRACT(a, low, width),
                   constant_extract(terms, a, low, width, false));
  Term *plain = plain_extract(terms, a, low, width);
  Term *result = table_get(&terms->caches[CACHE_EXTRACT], plain, NULL);
  if (result)
    return REWRITE(terms, "cached", REDEX_EXTRACT(a, low, width), result);
  result = simplify_extract(terms, a, low, width);
  result = result ? result : plain;
  table_put(&terms->caches[CACHE_EXTRACT], plain, NULL, result);
  return result;
}

/* Two adjacent pieces as one, or NULL. */
static Term *fuse(Terms *terms, Term *high, Term *low) {
  if (high->op == OP_NUMBER && low->op == OP_NUMBER)
    return REWRITE(terms, "concat-constant", REDEX(OP_CONCAT, high, low),
                   constant_binary(terms, OP_CONCAT, high, low));
  if (high->op == OP_NUMBER && bits_is_choice(low))
    return REWRITE(terms, "concat-choice", REDEX(OP_CONCAT, high, low),
                   logic_ite(terms, low->args[0], fuse(terms, high, low->args[1]),
                             fuse(terms, high, low->args[2])));
  if (high->op != OP_EXTRACT || high->args[1]->value < low->width)
    return NULL;
  unsigned start = (unsigned)high->args[1]->value - low->width;
  if (bits_extract(terms, high->args[0], start, low->width) != low)
    return NULL;
  unsigned width = high->width + low->width;
  return REWRITE(terms, "concat-adjacent", REDEX(OP_CONCAT, high, low),
                 width == high->args[0]->width ? high->args[0]
                                               : plain_extract(terms, high->args[0], start, width));
}

/* The same with the first piece of a concatenation. */
static Term *fuse_first(Terms *terms, Term *high, const Term *low) {
  Term *fused = fuse(terms, high, low->args[0]);
  return fused ? bits_concat(terms, fused, low->args[1]) : NULL;
}

Term *bits_concat(Terms *terms, Term *high, Term *low) {
  if (high->op == OP_CONCAT)
    return REWRITE(terms, "concat-associate", REDEX(OP_CONCAT, high, low),
                   bits_concat(terms, high->args[0], bits_concat(terms, high->args[1], low)));
  Term *fused = low->op == OP_CONCAT ? REWRITE(terms, "concat-first", REDEX(OP_CONCAT, high, low),
                                               fuse_first(terms, high, low))
                                     : fuse(terms, high, low);
  if (fused)
    return fused;
  return theory_node(terms, OP_CONCAT, SORT_BITS, high->width + low->width, 2,
                     (Term *[]){high, low});
}

Term *bits_zext(Terms *terms, Term *a, unsigned width) {
  if (width <= a->width)
    return REWRITE(terms, "zext-truncate", REDEX_EXTEND(OP_ZEXT, a, width),
                   bits_extract(terms, a, 0, width));
  if (a->op == OP_NUMBER)
    return REWRITE(terms, "zext-constant", REDEX_EXTEND(OP_ZEXT, a, width),
                   constant_extract(terms, a, 0, width, false));
  return REWRITE(terms, "zext-definition", REDEX_EXTEND(OP_ZEXT, a, width),
                 bits_concat(terms, term_number(terms, width - a->width, 0), a));
}

Term *bits_sext(Terms *terms, Term *a, unsigned width) {
  if (width <= a->width)
    return REWRITE(terms, "sext-truncate", REDEX_EXTEND(OP_SEXT, a, width),
                   bits_extract(terms, a, 0, width));
  if (a->op == OP_NUMBER)
    return REWRITE(terms, "sext-constant", REDEX_EXTEND(OP_SEXT, a, width),
                   constant_extract(terms, a, 0, width, true));
  if (a->op == OP_SEXT)
    return REWRITE(terms, "sext-sext", REDEX_EXTEND(OP_SEXT, a, width),
                   bits_sext(terms, a->args[0], width));
  if (bits_is_choice(a))
    return REWRITE(terms, "sext-choice", REDEX_EXTEND(OP_SEXT, a, width),
                   logic_ite(terms, a->args[0], bits_sext(terms, a->args[1], width),
                             bits_sext(terms, a->args[2], width)));
  if (a->width <= 64 && bounds_of(terms, a).smin >= 0)
    return REWRITE(terms, "sext-nonnegative", REDEX_EXTEND(OP_SEXT, a, width),
                   bits_zext(terms, a, width));
  return theory_node(terms, OP_SEXT, SORT_BITS, width, 2, (Term *[]){a, term_int(terms, width)});
}
