/* Words as linear forms. What is not linear becomes an unknown. */
#include "lctrs-core/entail/cdcl/state.h"

#include "lctrs-core/theory/theory.h"

/* Forms beyond these limits would soon overflow the simplex, or fill it. */
enum { MAX_PARTS = 40, MAX_MAGNITUDE = 100, MAX_PRODUCTS = 16, MAX_RUNS = 6 };

/* Unknowns start apart from each other, aligned, and far from wrapping around. */
static Wide first_value(const Term *term) {
  uint64_t hash = term->hash >> 16;
  if (!tableau_is_word(term) || term->width > 48)
    return (Wide)(hash % (1U << 20) + 1) << 24;
  return term->width > 16 ? (hash % 4096 + 1) * 16 : hash % wide_power(term->width - 1);
}

static const Form *opaque(Tableau *tableau, Term *term, bool is_signed) {
  Wide least = 0;
  Wide most = UINT64_MAX;
  is_signed &= !placement_occurs(term);
  if (tableau_is_word(term)) {
    Bounds bounds = bounds_of(tableau->terms, term);
    least = is_signed ? (Wide)bounds.smin : (Wide)bounds.umin;
    most = is_signed ? (Wide)bounds.smax : (Wide)bounds.umax;
  }
  Node *node = nodes_unknown(tableau, NODE_NUMBER, least, most, 1, first_value(term));
  node->term = term;
  node->is_signed = is_signed;
  table_put(&tableau->numbers, term, NULL, node);
  return node->form;
}

static bool is_modest(const Form *form) {
  return form && form->count <= MAX_PARTS && form->least > -wide_power(MAX_MAGNITUDE) &&
         form->most < wide_power(MAX_MAGNITUDE);
}

/* a + factor * b modulo 2^width, or NULL if that is too large. */
static const Form *add_multiple(Tableau *tableau, const Form *a, Wide factor, const Form *b,
                                unsigned width) {
  if (!a || !b)
    return NULL;
  double size = (double)(factor < 0 ? -factor : factor) * (double)(b->most - b->least + 1);
  if (size > (double)wide_power(MAX_MAGNITUDE))
    return NULL;
  const Form *sum = form_reduce(tableau, form_add(tableau, a, factor, b), width);
  return is_modest(sum) ? sum : NULL;
}

const Form *numbers_field(Tableau *tableau, const Form *form, unsigned low, unsigned width,
                          bool is_signed) {
  const Form *whole = form_wrap(tableau, form, low + width, is_signed);
  if (low == 0)
    return whole;
  Wide least = whole->least >> low;
  Wide most = whole->most >> low;
  if (least == most)
    return form_constant(tableau, least);
  const Form *known = table_get(&tableau->pairs, whole, (const char *)NULL + low);
  if (known)
    return known;
  Node *node =
      nodes_unknown(tableau, NODE_AUXILIARY, least, most, 1, form_estimate(tableau, whole) >> low);
  const Form *rest = form_add(tableau, whole, -wide_power(low), node->form);
  Duty **before = nodes_direct(tableau, node, false, STAGE_DEFINITION);
  LEMMA(tableau, form_at_most(tableau, form_constant(tableau, 0), rest));
  LEMMA(tableau, form_at_most(tableau, rest, form_constant(tableau, wide_power(low) - 1)));
  tableau->duties = before;
  tableau->has_low_bits |= low <= LOW_BITS;
  table_put(&tableau->pairs, whole, (const char *)NULL + low, node->form);
  return node->form;
}

/* An unknown that is congruent to the product of two. */
static const Form *product_of(Tableau *tableau, uint64_t x, uint64_t y, unsigned width) {
  uint64_t key[] = {x < y ? x : y, x < y ? y : x, width, 0};
  void **place = nodes_place(tableau, key, sizeof key);
  if (!*place) {
    const Form *factors[] = {tableau->unknowns.items[x]->form, tableau->unknowns.items[y]->form};
    Wide half = wide_power(width - 1);
    uint64_t value =
        (uint64_t)form_estimate(tableau, factors[0]) * (uint64_t)form_estimate(tableau, factors[1]);
    Node *node = *place =
        nodes_unknown(tableau, NODE_AUXILIARY, -half, half - 1, 1, sign_extended(value, width));
    node->factors[0] = factors[0];
    node->factors[1] = factors[1];
    node->width = width;
    Duty **before = nodes_direct(tableau, node, false, STAGE_DEFINITION);
    nodes_attend(tableau, factors[0]);
    nodes_attend(tableau, factors[1]);
    tableau->duties = before;
  }
  return ((const Node *)*place)->form;
}

static const Form *multiplied_out(Tableau *tableau, const Form *a, const Form *b, unsigned width) {
  if (a->count * b->count > MAX_PRODUCTS)
    return NULL;
  const Form *sum = add_multiple(tableau, form_constant(tableau, 0), a->constant, b, width);
  sum = add_multiple(tableau, sum, b->constant, form_offset(tableau, a, -a->constant), width);
  for (unsigned i = 0; i < a->count; i++)
    for (unsigned j = 0; j < b->count; j++) {
      uint64_t factor = (uint64_t)a->parts[i].factor * (uint64_t)b->parts[j].factor;
      sum =
          add_multiple(tableau, sum, sign_extended(factor, width),
                       product_of(tableau, a->parts[i].unknown, b->parts[j].unknown, width), width);
    }
  return sum;
}

/* With a constant, a bitwise operation keeps, flips or fixes each run of bits. */
static const Form *by_runs(Tableau *tableau, const Term *term, bool is_signed) {
  unsigned width = term->width;
  uint64_t mask = term->args[0]->value;
  if (__builtin_popcountll((mask ^ mask >> 1) & low_bits(width - 1)) >= MAX_RUNS)
    return NULL;
  Term *operand = bitwise_apply(tableau->terms, term->op, term->arity - 1, term->args + 1);
  const Form *sum = form_constant(tableau, term->op == OP_BITS_AND ? 0 : mask);
  for (unsigned low = 0, end = 0; low < width; low = end) {
    bool is_set = mask >> low & 1;
    while (end < width && (mask >> end & 1) == is_set)
      end++;
    if (term->op != OP_BITS_XOR && is_set != (term->op == OP_BITS_AND))
      continue;
    Term *run = bits_extract(tableau->terms, operand, low, end - low);
    const Form *value = end == width ? numbers_residue(tableau, run, is_signed)
                                     : numbers_value(tableau, run, false);
    Wide sign = term->op == OP_BITS_XOR && is_set ? -1 : 1;
    sum = add_multiple(tableau, sum, sign * wide_power(low), value, width);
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

static const Form *sum_of(Tableau *tableau, const Term *term, bool is_signed) {
  const Form *sum = form_constant(tableau, 0);
  for (unsigned i = 0; i < term->arity; i++)
    sum = add_multiple(tableau, sum, 1, numbers_residue(tableau, term->args[i], is_signed),
                       term->width);
  return sum;
}

/* NULL when the term is not linear. */
static const Form *linear(Tableau *tableau, const Term *term, bool is_signed) {
  Term *const *args = term->args;
  switch (term->op) {
  case OP_NUMBER:
    return form_constant(tableau, sign_extended(term->value, term->width));
  case OP_ADD:
    return sum_of(tableau, term, is_signed);
  case OP_MULTIPLY:
    return multiplied_out(tableau, numbers_residue(tableau, args[0], is_signed),
                          numbers_residue(tableau, args[1], is_signed), term->width);
  case OP_SEXT:
    return numbers_value(tableau, args[0], true);
  case OP_CONCAT:
    return add_multiple(tableau, numbers_value(tableau, args[1], false), wide_power(args[1]->width),
                        numbers_residue(tableau, args[0], is_signed), term->width);
  case OP_EXTRACT:
    if (!tableau_is_word(args[0]))
      return NULL;
    if (args[1]->value == 0)
      return form_reduce(tableau, numbers_residue(tableau, args[0], is_signed), term->width);
    return numbers_field(tableau, numbers_residue(tableau, args[0], is_signed), args[1]->value,
                         term->width, is_signed);
  case OP_BITS_AND:
  case OP_BITS_OR:
  case OP_BITS_XOR:
    if (args[0]->op == OP_NUMBER)
      return by_runs(tableau, term, is_signed);
    return term->op != OP_BITS_AND && have_no_bit_in_common(tableau->terms, term)
               ? sum_of(tableau, term, is_signed)
               : NULL;
  default:
    return NULL;
  }
}

const Form *numbers_residue(Tableau *tableau, Term *term, bool is_signed) {
  const Form *form = table_get(&tableau->forms, term, NULL);
  if (form)
    return form;
  form = tableau_is_word(term) ? linear(tableau, term, is_signed) : NULL;
  form = is_modest(form) ? form : opaque(tableau, term, is_signed);
  table_put(&tableau->forms, term, NULL, form);
  return form;
}

const Form *numbers_value(Tableau *tableau, Term *term, bool is_signed) {
  const Form *form = table_get(&tableau->values, term, is_signed ? term : NULL);
  if (form)
    return form;
  form = numbers_residue(tableau, term, is_signed);
  if (tableau_is_word(term))
    form = form_wrap(tableau, form, term->width, is_signed);
  table_put(&tableau->values, term, is_signed ? term : NULL, form);
  return form;
}

Literal numbers_is(Tableau *tableau, const Node *node, Term *term) {
  if (node->kind != NODE_NUMBER)
    return formulas_equal(tableau, node->term, term);
  return form_equal(tableau, node->form, numbers_value(tableau, term, node->is_signed));
}
