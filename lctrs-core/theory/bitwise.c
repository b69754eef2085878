/* Bitwise operations, shifts and divisions. */
#include "lctrs-core/theory/theory.h"

static Term *operation(Terms *terms, Op op, unsigned count, Term *const *args) {
  return term_node(terms, &terms->builtins[op], args[0]->sort, args[0]->width, count, args);
}

/* Single bits are computed as formulas, so that tests made of them meet branch conditions. */
static Term *on_bits(Terms *terms, Op op, Term *a, Term *b) {
  Term *one = term_number(terms, 1, 1);
  Term *p = logic_equal(terms, a, one);
  Term *q = logic_equal(terms, b, one);
  Term *result = op == OP_BITS_AND  ? logic_and(terms, p, q)
                 : op == OP_BITS_OR ? logic_or(terms, p, q)
                                    : logic_not(terms, logic_equal(terms, p, q));
  return logic_ite(terms, result, one, term_number(terms, 1, 0));
}

/* A mask of adjacent bits selects a slice. NULL for other masks. */
static Term *masked(Terms *terms, Term *a, uint64_t mask) {
  unsigned low = (unsigned)__builtin_ctzll(mask);
  unsigned width = (unsigned)__builtin_popcountll(mask);
  if (mask != low_bits(width) << low)
    return NULL;
  Term *slice = bits_extract(terms, a, low, width);
  if (low)
    slice = bits_concat(terms, slice, term_number(terms, low, 0));
  return bits_zext(terms, slice, a->width);
}

/* NULL when nothing is simpler than the plain operation. */
static Term *with_constant(Terms *terms, Op op, Term *a, Term *constant) {
  if (term_is_value(constant, 0))
    return REWRITE(terms, "bitwise-zero", REDEX(op, a, constant), op == OP_BITS_AND ? constant : a);
  if (constant == term_number(terms, a->width, -1) && op != OP_BITS_XOR)
    return REWRITE(terms, "bitwise-ones", REDEX(op, a, constant), op == OP_BITS_AND ? a : constant);
  if (bits_is_choice(a))
    return REWRITE(terms, "bitwise-choice", REDEX(op, a, constant),
                   logic_ite(terms, a->args[0], constant_binary(terms, op, a->args[1], constant),
                             constant_binary(terms, op, a->args[2], constant)));
  if (a->width > 64 || op != OP_BITS_AND)
    return NULL;
  Bounds bounds = bounds_of(terms, a);
  if ((bounds.zeros | constant->value) == low_bits(a->width))
    return REWRITE(terms, "mask-redundant", REDEX(op, a, constant), a);
  if ((constant->value & ~(bounds.zeros | bounds.ones)) == 0)
    return REWRITE(terms, "mask-known-bits", REDEX(op, a, constant),
                   term_number(terms, a->width, (int64_t)(constant->value & bounds.ones)));
  return REWRITE(terms, "mask-slice", REDEX(op, a, constant), masked(terms, a, constant->value));
}

static Term *collect_operands(Terms *terms, Op op, Term *a, Term *b) {
  Term *both[] = {a, b};
  bool flatten = (a->op == op ? a->arity : 1) + (b->op == op ? b->arity : 1) <= MAX_FLAT;
  Term *args[MAX_FLAT + 1];
  Term **operands = args + 1;
  unsigned count = 0;
  Term *constant = NULL;
  for (int side = 0; side < 2; side++) {
    bool open = flatten && both[side]->op == op;
    for (unsigned i = 0; i < (open ? both[side]->arity : 1U); i++) {
      Term *operand = open ? both[side]->args[i] : both[side];
      unsigned at = 0;
      while (at < count && operands[at] != operand)
        at++;
      if (operand->op == OP_NUMBER)
        constant = constant ? constant_binary(terms, op, constant, operand) : operand;
      else if (at == count)
        operands[count++] = operand;
      else if (op == OP_BITS_XOR)
        operands[at] = operands[--count];
    }
  }
  if (count == 0)
    return constant ? constant : term_number(terms, a->width, 0);
  theory_sort(count, operands);
  Term *rest = count == 1 ? operands[0] : operation(terms, op, count, operands);
  Term *result = constant ? with_constant(terms, op, rest, constant) : rest;
  args[0] = constant;
  return result ? result : operation(terms, op, count + 1, args);
}

static Term *apply_binary(Terms *terms, Op op, Term *a, Term *b) {
  if (a->op == OP_NUMBER && b->op == OP_NUMBER)
    return REWRITE(terms, "bitwise-constant", REDEX(op, a, b), constant_binary(terms, op, a, b));
  if (a->width == 1)
    return REWRITE(terms, "bitwise-one-bit", REDEX(op, a, b), on_bits(terms, op, a, b));
  return REWRITE(terms, "bitwise-collect", REDEX(op, a, b), collect_operands(terms, op, a, b));
}

Term *bitwise_apply(Terms *terms, Op op, unsigned count, Term *const *args) {
  Term *result = args[count - 1];
  for (unsigned i = count - 1; i > 0; i--)
    result = apply_binary(terms, op, args[i - 1], result);
  return result;
}

Term *bitwise_not(Terms *terms, Term *a) {
  return REWRITE(terms, "complement-definition", REDEX(OP_BITS_NOT, a),
                 apply_binary(terms, OP_BITS_XOR, a, term_number(terms, a->width, -1)));
}

Term *bitwise_shift(Terms *terms, Op op, Term *a, Term *count) {
  if (term_is_value(a, 0) || term_is_value(count, 0))
    return REWRITE(terms, "shift-zero", REDEX(op, a, count), a);
  if (count->op != OP_NUMBER)
    return operation(terms, op, 2, (Term *[]){a, count});
  unsigned width = a->width;
  if (op == OP_SHL)
    return REWRITE(
        terms, "shift-left", REDEX(op, a, count),
        linear_multiply(terms, a, constant_binary(terms, op, term_number(terms, width, 1), count)));
  unsigned by = term_is_small(count) && count->value < width ? (unsigned)count->value : width;
  if (by == width && op == OP_LSHR)
    return REWRITE(terms, "shift-out", REDEX(op, a, count), term_number(terms, width, 0));
  by -= by == width;
  return REWRITE(terms, "shift-right", REDEX(op, a, count),
                 (op == OP_LSHR ? bits_zext
                                : bits_sext)(terms, bits_extract(terms, a, by, width - by), width));
}

static bool is_nonnegative(Terms *terms, Term *a) {
  return a->width <= 64 && bounds_of(terms, a).smin >= 0;
}

Term *bitwise_divide(Terms *terms, Op op, Term *a, Term *b) {
  if (a->op == OP_NUMBER && b->op == OP_NUMBER && (a->width || !term_is_value(b, 0)))
    return REWRITE(terms, "divide-constant", REDEX(op, a, b), constant_binary(terms, op, a, b));
  if (a == b && (op == OP_UREM || op == OP_SREM))
    return REWRITE(terms, "remainder-same", REDEX(op, a, b), term_number(terms, a->width, 0));
  if (a == b && (op == OP_UDIV || op == OP_SDIV)) /* 0 / 0 has all bits set. */
    return REWRITE(terms, "divide-same", REDEX(op, a, b),
                   logic_ite(terms, logic_equal(terms, a, term_number(terms, a->width, 0)),
                             term_number(terms, a->width, -1), term_number(terms, a->width, 1)));
  if ((op == OP_SDIV || op == OP_SREM) && is_nonnegative(terms, a) && is_nonnegative(terms, b))
    return REWRITE(terms, "divide-nonnegative", REDEX(op, a, b),
                   bitwise_divide(terms, op == OP_SDIV ? OP_UDIV : OP_UREM, a, b));
  if ((op == OP_UDIV || op == OP_UREM) && term_is_small(b) && __builtin_popcountll(b->value) == 1)
    return REWRITE(terms, "divide-power", REDEX(op, a, b),
                   op == OP_UDIV
                       ? bitwise_shift(terms, OP_LSHR, a,
                                       term_number(terms, a->width, __builtin_ctzll(b->value)))
                       : apply_binary(terms, OP_BITS_AND, a, linear_offset(terms, b, -1)));
  return operation(terms, op, 2, (Term *[]){a, b});
}
