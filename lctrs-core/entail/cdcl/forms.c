/* Linear forms over the integers. A word that may have wrapped around is its sum plus an unknown
   multiple of its modulus. */
#include "lctrs-core/entail/cdcl/state.h"

static Wide times(Tableau *tableau, Wide a, Wide b) {
  return simplex_times(&tableau->simplex, a, b);
}

static Wide plus(Tableau *tableau, Wide a, Wide b) {
  return simplex_plus(&tableau->simplex, a, b);
}

static Form *kept(Tableau *tableau, Form form) {
  return arena_copy(&tableau->arena, &form, sizeof form);
}

Form *form_of_parts(Tableau *tableau, Wide constant) {
  const PartVector *parts = &tableau->parts;
  Form form = {constant, constant, constant, parts->count,
               arena_copy(&tableau->arena, parts->items, parts->count * sizeof(Part))};
  VECTOR_EACH (part, *parts) {
    const Form *own = tableau->unknowns.items[part->unknown]->form;
    bool rises = part->factor > 0;
    form.least =
        plus(tableau, form.least, times(tableau, part->factor, rises ? own->least : own->most));
    form.most =
        plus(tableau, form.most, times(tableau, part->factor, rises ? own->most : own->least));
  }
  return kept(tableau, form);
}

const Form *form_constant(Tableau *tableau, Wide value) {
  return kept(tableau, (Form){value, value, value, 0, NULL});
}

const Form *form_offset(Tableau *tableau, const Form *a, Wide offset) {
  if (offset == 0)
    return a;
  return kept(tableau, (Form){plus(tableau, a->constant, offset), plus(tableau, a->least, offset),
                              plus(tableau, a->most, offset), a->count, a->parts});
}

const Form *form_add(Tableau *tableau, const Form *a, Wide factor, const Form *b) {
  if (b->count == 0)
    return form_offset(tableau, a, times(tableau, factor, b->constant));
  simplex_combine(&tableau->simplex, 1, a->count, a->parts, factor, b->count, b->parts,
                  &tableau->parts);
  Form *sum =
      form_of_parts(tableau, plus(tableau, a->constant, times(tableau, factor, b->constant)));
  Wide least = plus(tableau, a->least, times(tableau, factor, factor > 0 ? b->least : b->most));
  Wide most = plus(tableau, a->most, times(tableau, factor, factor > 0 ? b->most : b->least));
  sum->least = least > sum->least ? least : sum->least;
  sum->most = most < sum->most ? most : sum->most;
  return sum;
}

static Wide residue(Wide number, unsigned width) {
  return sign_extended((uint64_t)number, width);
}

const Form *form_reduce(Tableau *tableau, const Form *form, unsigned width) {
  bool changed = false;
  tableau->parts.count = 0;
  for (unsigned i = 0; i < form->count; i++) {
    Part part = {residue(form->parts[i].factor, width), form->parts[i].unknown};
    uint64_t step = (uint64_t)tableau->simplex.unknowns.items[part.unknown].step;
    bool vanishes = ((uint64_t)part.factor * step & low_bits(width)) == 0;
    if (part.factor == -wide_power(width - 1))
      part.factor = -part.factor;
    changed |= vanishes || part.factor != form->parts[i].factor;
    if (!vanishes)
      VECTOR_PUSH(tableau->parts, part);
  }
  Wide constant = residue(form->constant, width);
  return changed ? form_of_parts(tableau, constant)
                 : form_offset(tableau, form, constant - form->constant);
}

Wide form_estimate(Tableau *tableau, const Form *form) {
  return plus(tableau, form->constant,
              simplex_estimate(&tableau->simplex, form->count, form->parts));
}

/* The place for what is known about the given parts and numbers. */
static void **place_of(Tableau *tableau, unsigned count, const Part *parts, Wide number,
                       unsigned purpose) {
  Part key[count + 1];
  for (unsigned i = 0; i < count; i++)
    key[i] = parts[i];
  key[count] = (Part){number, purpose};
  return nodes_place(tableau, key, sizeof key);
}

enum { PURPOSE_SUM, PURPOSE_AT_MOST, PURPOSE_EQUAL, PURPOSE_WRAP };

/* What must be added to bring a number to the range that starts at `least`. */
static Wide carry(Wide number, Wide least, unsigned width) {
  return -((number - least) & -wide_power(width));
}

const Form *form_wrap(Tableau *tableau, const Form *form, unsigned width, bool is_signed) {
  Wide least = is_signed ? -wide_power(width - 1) : 0;
  Wide most = least + wide_power(width) - 1;
  if (form->least >= least && form->most <= most)
    return form;
  form = form_reduce(tableau, form, width);
  Wide carries[] = {carry(form->most, least, width), carry(form->least, least, width)};
  if (carries[0] >= carries[1])
    return form_offset(tableau, form, carries[0]);
  void **place = place_of(tableau, form->count, form->parts, form->constant,
                          PURPOSE_WRAP + 2 * width + is_signed);
  if (*place)
    return *place;
  Node *node = nodes_unknown(tableau, NODE_AUXILIARY, carries[0], carries[1], wide_power(width),
                             carry(form_estimate(tableau, form), least, width));
  tableau->has_low_bits |= width <= LOW_BITS;
  const Form *sum = form_add(tableau, form, 1, node->form);
  Duty **before = nodes_direct(tableau, node, false, STAGE_DEFINITION);
  LEMMA(tableau, form_at_most(tableau, form_constant(tableau, least), sum));
  LEMMA(tableau, form_at_most(tableau, sum, form_constant(tableau, most)));
  tableau->duties = before;
  return *place = kept(tableau, (Form){sum->constant, least, most, sum->count, sum->parts});
}

/* An unknown of which the form's parts are `*scale` times. */
static unsigned unknown_for(Tableau *tableau, const Form *form, Wide *scale) {
  Wide common = 0;
  for (unsigned i = 0; i < form->count; i++)
    common = wide_gcd(form->parts[i].factor, common);
  *scale = form->parts->factor > 0 ? common : -common;
  if (form->count == 1)
    return form->parts->unknown;
  Part *parts = arena_copy(&tableau->arena, form->parts, form->count * sizeof(Part));
  for (unsigned i = 0; i < form->count; i++)
    parts[i].factor = wide_quotient(*scale > 0 ? parts[i].factor : -parts[i].factor, common);
  void **place = place_of(tableau, form->count, parts, 0, PURPOSE_SUM);
  if (!*place) {
    unsigned unknown = simplex_add_sum(&tableau->simplex, form->count, parts);
    *place = arena_copy(&tableau->arena, &unknown, sizeof unknown);
  }
  return *(const unsigned *)*place;
}

static Literal bound_atom(Tableau *tableau, NodeKind kind, unsigned unknown, Wide bound,
                          const Form *form) {
  void **place = place_of(tableau, 1, &(Part){1, unknown}, bound,
                          kind == NODE_EQUAL ? PURPOSE_EQUAL : PURPOSE_AT_MOST);
  if (!*place) {
    Node *node = *place = nodes_atom(tableau, kind, NULL);
    node->unknown = unknown;
    node->bound = bound;
    node->form = form;
  }
  return ((const Node *)*place)->literal;
}

static Wide round_down(Tableau *tableau, Wide bound, unsigned unknown) {
  Wide step = tableau->simplex.unknowns.items[unknown].step;
  return times(tableau, wide_quotient(bound, step), step);
}

Literal form_at_most(Tableau *tableau, const Form *a, const Form *b) {
  const Form *gap = form_add(tableau, a, -1, b);
  if (gap->most <= 0 || gap->least > 0 || gap->count == 0)
    return gap->most <= 0 ? ALWAYS : NEVER;
  Wide scale = 1;
  unsigned unknown = unknown_for(tableau, gap, &scale);
  /* With a negative scale this is a lower bound, which is the negation of an upper one. */
  Wide bound =
      scale > 0 ? wide_quotient(-gap->constant, scale) : wide_quotient(gap->constant - 1, -scale);
  return bound_atom(tableau, NODE_AT_MOST, unknown, round_down(tableau, bound, unknown), gap) ^
         (scale < 0);
}

Literal form_equal(Tableau *tableau, const Form *a, const Form *b) {
  const Form *gap = form_add(tableau, a, -1, b);
  if (gap->most < 0 || gap->least > 0 || gap->count == 0)
    return gap->count == 0 && gap->constant == 0 ? ALWAYS : NEVER;
  Wide scale = 1;
  unsigned unknown = unknown_for(tableau, gap, &scale);
  Wide bound =
      scale > 0 ? wide_quotient(-gap->constant, scale) : wide_quotient(gap->constant, -scale);
  bound = round_down(tableau, bound, unknown);
  return times(tableau, bound, scale) == -gap->constant
             ? bound_atom(tableau, NODE_EQUAL, unknown, bound, gap)
             : NEVER;
}

Literal form_congruent(Tableau *tableau, const Form *a, const Form *b, unsigned width) {
  const Form *zero = form_constant(tableau, 0);
  const Form *gap = form_add(tableau, a, -1, b);
  if (gap->least > -wide_power(width) && gap->most < wide_power(width))
    return form_equal(tableau, gap, zero);
  gap = form_reduce(tableau, gap, width);
  if (gap->count && gap->parts->factor < 0)
    gap = form_reduce(tableau, form_add(tableau, zero, -1, gap), width);
  Wide last = gap->most & -wide_power(width);
  if (last - wide_power(width) < gap->least)
    return form_equal(tableau, gap, form_constant(tableau, last));
  return form_equal(tableau, form_wrap(tableau, gap, width, true), zero);
}
