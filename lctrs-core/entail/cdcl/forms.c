/* Linear forms over the integers. A word that may have wrapped around is its sum plus an unknown
   multiple of its modulus. */
#include "lctrs-core/entail/cdcl/state.h"

static Wide times(SolverState *state, Wide a, Wide b) {
  return simplex_times(&state->simplex, a, b);
}

static Wide plus(SolverState *state, Wide a, Wide b) {
  return simplex_plus(&state->simplex, a, b);
}

static Form *kept(SolverState *state, Form form) {
  return arena_copy(&state->arena, &form, sizeof form);
}

Form *form_of_parts(SolverState *state, Wide constant) {
  const PartVector *parts = &state->parts;
  Form form = {constant, constant, constant, parts->count,
               arena_copy(&state->arena, parts->items, parts->count * sizeof(Part))};
  VECTOR_EACH (part, *parts) {
    const Form *own = state->unknowns.items[part->unknown]->form;
    bool rises = part->factor > 0;
    form.least =
        plus(state, form.least, times(state, part->factor, rises ? own->least : own->most));
    form.most = plus(state, form.most, times(state, part->factor, rises ? own->most : own->least));
  }
  return kept(state, form);
}

const Form *form_constant(SolverState *state, Wide value) {
  return kept(state, (Form){value, value, value, 0, NULL});
}

const Form *form_offset(SolverState *state, const Form *a, Wide offset) {
  if (offset == 0)
    return a;
  return kept(state, (Form){plus(state, a->constant, offset), plus(state, a->least, offset),
                            plus(state, a->most, offset), a->count, a->parts});
}

const Form *form_add(SolverState *state, const Form *a, Wide factor, const Form *b) {
  if (b->count == 0)
    return form_offset(state, a, times(state, factor, b->constant));
  simplex_combine(&state->simplex, 1, a->count, a->parts, factor, b->count, b->parts,
                  &state->parts);
  Form *sum = form_of_parts(state, plus(state, a->constant, times(state, factor, b->constant)));
  Wide least = plus(state, a->least, times(state, factor, factor > 0 ? b->least : b->most));
  Wide most = plus(state, a->most, times(state, factor, factor > 0 ? b->most : b->least));
  sum->least = least > sum->least ? least : sum->least;
  sum->most = most < sum->most ? most : sum->most;
  return sum;
}

static Wide residue(Wide number, unsigned width) {
  return sign_extended((uint64_t)number, width);
}

const Form *form_reduce(SolverState *state, const Form *form, unsigned width) {
  bool changed = false;
  state->parts.count = 0;
  for (unsigned i = 0; i < form->count; i++) {
    Part part = {residue(form->parts[i].factor, width), form->parts[i].unknown};
    uint64_t step = (uint64_t)state->simplex.unknowns.items[part.unknown].step;
    bool vanishes = ((uint64_t)part.factor * step & low_bits(width)) == 0;
    if (part.factor == -wide_power(width - 1))
      part.factor = -part.factor;
    changed |= vanishes || part.factor != form->parts[i].factor;
    if (!vanishes)
      VECTOR_PUSH(state->parts, part);
  }
  Wide constant = residue(form->constant, width);
  return changed ? form_of_parts(state, constant)
                 : form_offset(state, form, constant - form->constant);
}

Wide form_estimate(SolverState *state, const Form *form) {
  return plus(state, form->constant, simplex_estimate(&state->simplex, form->count, form->parts));
}

/* The place for what is known about the given parts and numbers. */
static void **place_of(SolverState *state, unsigned count, const Part *parts, Wide number,
                       unsigned purpose) {
  Part key[count + 1];
  for (unsigned i = 0; i < count; i++)
    key[i] = parts[i];
  key[count] = (Part){number, purpose};
  return atoms_place(state, key, sizeof key);
}

enum { PURPOSE_SUM, PURPOSE_AT_MOST, PURPOSE_EQUAL, PURPOSE_WRAP };

/* What must be added to bring a number to the range that starts at `least`. */
static Wide carry(Wide number, Wide least, unsigned width) {
  return -((number - least) & -wide_power(width));
}

const Form *form_wrap(SolverState *state, const Form *form, unsigned width, bool is_signed) {
  Wide least = is_signed ? -wide_power(width - 1) : 0;
  Wide most = least + wide_power(width) - 1;
  if (form->least >= least && form->most <= most)
    return form;
  form = form_reduce(state, form, width);
  Wide carries[] = {carry(form->most, least, width), carry(form->least, least, width)};
  if (carries[0] >= carries[1])
    return form_offset(state, form, carries[0]);
  void **place = place_of(state, form->count, form->parts, form->constant,
                          PURPOSE_WRAP + 2 * width + is_signed);
  if (*place)
    return *place;
  TheoryTerm *node = atoms_unknown(state, NODE_AUXILIARY, carries[0], carries[1], wide_power(width),
                                   carry(form_estimate(state, form), least, width));
  state->has_low_bits |= width <= LOW_BITS;
  const Form *sum = form_add(state, form, 1, node->form);
  LazyClause **before = atoms_direct(state, node, false, STAGE_DEFINITION);
  LEMMA(state, form_at_most(state, form_constant(state, least), sum));
  LEMMA(state, form_at_most(state, sum, form_constant(state, most)));
  state->lazy_clauses = before;
  return *place = kept(state, (Form){sum->constant, least, most, sum->count, sum->parts});
}

/* An unknown of which the form's parts are `*scale` times. */
static unsigned unknown_for(SolverState *state, const Form *form, Wide *scale) {
  Wide common = 0;
  for (unsigned i = 0; i < form->count; i++)
    common = wide_gcd(form->parts[i].factor, common);
  *scale = form->parts->factor > 0 ? common : -common;
  if (form->count == 1)
    return form->parts->unknown;
  Part *parts = arena_copy(&state->arena, form->parts, form->count * sizeof(Part));
  for (unsigned i = 0; i < form->count; i++)
    parts[i].factor = wide_quotient(*scale > 0 ? parts[i].factor : -parts[i].factor, common);
  void **place = place_of(state, form->count, parts, 0, PURPOSE_SUM);
  if (!*place) {
    unsigned unknown = simplex_add_sum(&state->simplex, form->count, parts);
    *place = arena_copy(&state->arena, &unknown, sizeof unknown);
  }
  return *(const unsigned *)*place;
}

static Literal bound_atom(SolverState *state, TheoryTermKind kind, unsigned unknown, Wide bound,
                          const Form *form) {
  void **place = place_of(state, 1, &(Part){1, unknown}, bound,
                          kind == NODE_EQUAL ? PURPOSE_EQUAL : PURPOSE_AT_MOST);
  if (!*place) {
    TheoryTerm *node = *place = atoms_atom(state, kind, NULL);
    node->unknown = unknown;
    node->bound = bound;
    node->form = form;
  }
  return ((const TheoryTerm *)*place)->literal;
}

static Wide round_down(SolverState *state, Wide bound, unsigned unknown) {
  Wide step = state->simplex.unknowns.items[unknown].step;
  return times(state, wide_quotient(bound, step), step);
}

Literal form_at_most(SolverState *state, const Form *a, const Form *b) {
  const Form *gap = form_add(state, a, -1, b);
  if (gap->most <= 0 || gap->least > 0 || gap->count == 0)
    return gap->most <= 0 ? ALWAYS : NEVER;
  Wide scale = 1;
  unsigned unknown = unknown_for(state, gap, &scale);
  /* With a negative scale this is a lower bound, which is the negation of an upper one. */
  Wide bound =
      scale > 0 ? wide_quotient(-gap->constant, scale) : wide_quotient(gap->constant - 1, -scale);
  return bound_atom(state, NODE_AT_MOST, unknown, round_down(state, bound, unknown), gap) ^
         (scale < 0);
}

Literal form_equal(SolverState *state, const Form *a, const Form *b) {
  const Form *gap = form_add(state, a, -1, b);
  if (gap->most < 0 || gap->least > 0 || gap->count == 0)
    return gap->count == 0 && gap->constant == 0 ? ALWAYS : NEVER;
  Wide scale = 1;
  unsigned unknown = unknown_for(state, gap, &scale);
  Wide bound =
      scale > 0 ? wide_quotient(-gap->constant, scale) : wide_quotient(gap->constant, -scale);
  bound = round_down(state, bound, unknown);
  return times(state, bound, scale) == -gap->constant
             ? bound_atom(state, NODE_EQUAL, unknown, bound, gap)
             : NEVER;
}

Literal form_congruent(SolverState *state, const Form *a, const Form *b, unsigned width) {
  const Form *zero = form_constant(state, 0);
  const Form *gap = form_add(state, a, -1, b);
  if (gap->least > -wide_power(width) && gap->most < wide_power(width))
    return form_equal(state, gap, zero);
  gap = form_reduce(state, gap, width);
  if (gap->count && gap->parts->factor < 0)
    gap = form_reduce(state, form_add(state, zero, -1, gap), width);
  Wide last = gap->most & -wide_power(width);
  if (last - wide_power(width) < gap->least)
    return form_equal(state, gap, form_constant(state, last));
  return form_equal(state, form_wrap(state, gap, width, true), zero);
}
