/* Words as linear forms. What is not linear becomes an unknown. */
#include "lctrs-core/entail/cdcl/state.h"

#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

/* Unknowns start apart from each other, aligned, and far from wrapping around. */
static Wide first_value(const Term *term) {
  uint64_t hash = term->hash >> 16;
  if (!state_is_word(term) || term->width > 48)
    return (Wide)(hash % (1U << 20) + 1) << 24;
  return term->width > 16 ? (hash % 4096 + 1) * 16 : hash % wide_power(term->width - 1);
}

static const Form *opaque(SolverState *state, Term *term, bool is_signed) {
  Wide least = 0;
  Wide most = UINT64_MAX;
  is_signed &= !placement_occurs(term);
  if (state_is_word(term)) {
    Bounds bounds = bounds_of(state->terms, term);
    least = is_signed ? (Wide)bounds.smin : (Wide)bounds.umin;
    most = is_signed ? (Wide)bounds.smax : (Wide)bounds.umax;
  }
  TheoryTerm *node = atoms_unknown(state, NODE_NUMBER, least, most, 1, first_value(term));
  node->term = term;
  node->is_signed = is_signed;
  table_put(&state->numbers, term, NULL, node);
  return node->form;
}

static bool is_modest(const Form *form) {
  return form && form->count <= CDCL_PARTS && form->least > -wide_power(CDCL_MAGNITUDE) &&
         form->most < wide_power(CDCL_MAGNITUDE);
}

/* a + factor * b modulo 2^width, or NULL if that is too large. */
static const Form *add_multiple(SolverState *state, const Form *a, Wide factor, const Form *b,
                                unsigned width) {
  if (!a || !b)
    return NULL;
  double size = (double)(factor < 0 ? -factor : factor) * (double)(b->most - b->least + 1);
  if (size > (double)wide_power(CDCL_MAGNITUDE))
    return NULL;
  const Form *sum = form_reduce(state, form_add(state, a, factor, b), width);
  return is_modest(sum) ? sum : NULL;
}

const Form *words_field(SolverState *state, const Form *form, unsigned low, unsigned width,
                        bool is_signed) {
  const Form *whole = form_wrap(state, form, low + width, is_signed);
  if (low == 0)
    return whole;
  Wide least = whole->least >> low;
  Wide most = whole->most >> low;
  if (least == most)
    return form_constant(state, least);
  const Form *known = table_get(&state->pairs, whole, (const char *)NULL + low);
  if (known)
    return known;
  TheoryTerm *node =
      atoms_unknown(state, NODE_AUXILIARY, least, most, 1, form_estimate(state, whole) >> low);
  const Form *rest = form_add(state, whole, -wide_power(low), node->form);
  LazyClause **before = atoms_direct(state, node, false, STAGE_DEFINITION);
  LEMMA(state, form_at_most(state, form_constant(state, 0), rest));
  LEMMA(state, form_at_most(state, rest, form_constant(state, wide_power(low) - 1)));
  state->lazy_clauses = before;
  state->has_low_bits |= low <= LOW_BITS;
  table_put(&state->pairs, whole, (const char *)NULL + low, node->form);
  return node->form;
}

/* An unknown that is congruent to the product of two. */
static const Form *product_of(SolverState *state, uint64_t x, uint64_t y, unsigned width) {
  uint64_t key[] = {x < y ? x : y, x < y ? y : x, width, 0};
  void **place = atoms_place(state, key, sizeof key);
  if (!*place) {
    const Form *factors[] = {state->unknowns.items[x]->form, state->unknowns.items[y]->form};
    Wide half = wide_power(width - 1);
    uint64_t value =
        (uint64_t)form_estimate(state, factors[0]) * (uint64_t)form_estimate(state, factors[1]);
    TheoryTerm *node = *place =
        atoms_unknown(state, NODE_AUXILIARY, -half, half - 1, 1, sign_extended(value, width));
    node->factors[0] = factors[0];
    node->factors[1] = factors[1];
    node->width = width;
    LazyClause **before = atoms_direct(state, node, false, STAGE_DEFINITION);
    atoms_attend(state, factors[0]);
    atoms_attend(state, factors[1]);
    state->lazy_clauses = before;
  }
  return ((const TheoryTerm *)*place)->form;
}

static const Form *multiplied_out(SolverState *state, const Form *a, const Form *b,
                                  unsigned width) {
  if (a->count * b->count > CDCL_PRODUCTS)
    return NULL;
  const Form *sum = add_multiple(state, form_constant(state, 0), a->constant, b, width);
  sum = add_multiple(state, sum, b->constant, form_offset(state, a, -a->constant), width);
  for (unsigned i = 0; i < a->count; i++)
    for (unsigned j = 0; j < b->count; j++) {
      uint64_t factor = (uint64_t)a->parts[i].factor * (uint64_t)b->parts[j].factor;
      sum = add_multiple(state, sum, sign_extended(factor, width),
                         product_of(state, a->parts[i].unknown, b->parts[j].unknown, width), width);
    }
  return sum;
}

/* With a constant, a bitwise operation keeps, flips or fixes each run of bits. */
static const Form *by_runs(SolverState *state, const Term *term, bool is_signed) {
  unsigned width = term->width;
  uint64_t mask = term->args[0]->value;
  if (__builtin_popcountll((mask ^ mask >> 1) & low_bits(width - 1)) >= CDCL_MASK_RUNS)
    return NULL;
  Term *operand = bitwise_apply(state->terms, term->op, term->arity - 1, term->args + 1);
  const Form *sum = form_constant(state, term->op == OP_BITS_AND ? 0 : mask);
  for (unsigned low = 0, end = 0; low < width; low = end) {
    bool is_set = mask >> low & 1;
    while (end < width && (mask >> end & 1) == is_set)
      end++;
    if (term->op != OP_BITS_XOR && is_set != (term->op == OP_BITS_AND))
      continue;
    Term *run = bits_extract(state->terms, operand, low, end - low);
    const Form *value =
        end == width ? words_residue(state, run, is_signed) : words_value(state, run, false);
    Wide sign = term->op == OP_BITS_XOR && is_set ? -1 : 1;
    sum = add_multiple(state, sum, sign * wide_power(low), value, width);
  }
  return sum;
}

static bool have_no_bit_in_common(Terms *terms, const Term *term) {
  uint64_t used = 0;
  for (unsigned i = 0; i < term->arity; i++) {
    uint64_t bits = ~bounds_of(terms, term->args[i]).zeros & low_bits(term->width);
    if (bits & used)
      return false;
    used |= bits;
  }
  return true;
}

static const Form *sum_of(SolverState *state, const Term *term, bool is_signed) {
  const Form *sum = form_constant(state, 0);
  for (unsigned i = 0; i < term->arity; i++)
    sum = add_multiple(state, sum, 1, words_residue(state, term->args[i], is_signed), term->width);
  return sum;
}

/* NULL when the term is not linear. */
static const Form *linear(SolverState *state, const Term *term, bool is_signed) {
  Term *const *args = term->args;
  switch (term->op) {
  case OP_NUMBER:
    return form_constant(state, sign_extended(term->value, term->width));
  case OP_ADD:
    return sum_of(state, term, is_signed);
  case OP_MULTIPLY:
    return multiplied_out(state, words_residue(state, args[0], is_signed),
                          words_residue(state, args[1], is_signed), term->width);
  case OP_SEXT:
    return words_value(state, args[0], true);
  case OP_CONCAT:
    return add_multiple(state, words_value(state, args[1], false), wide_power(args[1]->width),
                        words_residue(state, args[0], is_signed), term->width);
  case OP_EXTRACT:
    if (!state_is_word(args[0]))
      return NULL;
    if (args[1]->value == 0)
      return form_reduce(state, words_residue(state, args[0], is_signed), term->width);
    return words_field(state, words_residue(state, args[0], is_signed), args[1]->value, term->width,
                       is_signed);
  case OP_BITS_AND:
  case OP_BITS_OR:
  case OP_BITS_XOR:
    if (args[0]->op == OP_NUMBER)
      return by_runs(state, term, is_signed);
    return term->op != OP_BITS_AND && have_no_bit_in_common(state->terms, term)
               ? sum_of(state, term, is_signed)
               : NULL;
  default:
    return NULL;
  }
}

const Form *words_residue(SolverState *state, Term *term, bool is_signed) {
  const Form *form = table_get(&state->forms, term, NULL);
  if (form)
    return form;
  form = state_is_word(term) ? linear(state, term, is_signed) : NULL;
  form = is_modest(form) ? form : opaque(state, term, is_signed);
  table_put(&state->forms, term, NULL, form);
  return form;
}

const Form *words_value(SolverState *state, Term *term, bool is_signed) {
  const Form *form = table_get(&state->values, term, is_signed ? term : NULL);
  if (form)
    return form;
  form = words_residue(state, term, is_signed);
  if (state_is_word(term))
    form = form_wrap(state, form, term->width, is_signed);
  table_put(&state->values, term, is_signed ? term : NULL, form);
  return form;
}

Literal words_is(SolverState *state, const TheoryTerm *node, Term *term) {
  if (node->kind != NODE_NUMBER)
    return tseitin_equal(state, node->term, term);
  return form_equal(state, node->form, words_value(state, term, node->is_signed));
}
