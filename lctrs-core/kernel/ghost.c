/* Ghost. A counter is one more variable of a loop, which is 0 on entry and 1 more after each
   iteration (circ_witnesses). A number whose next value depends only on itself and the counter is a
   function of the counter. Naming that recurrence relates two loops that make the same steps at
   different times. */
#include "lctrs-core/kernel/sequent.h"

#include "lctrs-core/rewrite/position.h"

Term *ghost_widens(Terms *terms, Term *counter) {
  return logic_equal(terms, linear_offset(terms, bits_zext(terms, counter, 64), 1),
                     bits_zext(terms, linear_offset(terms, counter, 1), 64));
}

void ghost_widen(Theorem *theorem, const Progress *loop, Table *witnesses) {
  Terms *terms = theorem->derivation->terms;
  Term *counter = loop->circularity->counter;
  if (!counter || !counter->width || counter->width >= 64)
    return;
  Term *wide = bits_zext(terms, counter, 64);
  sequent_owe(theorem, (Claim){CLAIM_AUXILIARY, loop->backs[LEFT]->path,
                               .formula = ghost_widens(terms, counter)});
  table_put(witnesses, wide, NULL, linear_offset(terms, wide, 1));
}

/* Its name is a list, which no declared variable can have. */
static Term *hole(Terms *terms, const char *role, const Term *like) {
  Term *name[] = {term_id(terms, "hole"), term_id(terms, role)};
  return term_variable(terms, term_list(terms, 2, name), like->sort, like->width);
}

/* The same for all loops with this step, or NULL if the step depends on more. */
static Term *number_of(Theorem *theorem, Term *counter, Term *variable, Term *next) {
  Terms *terms = theorem->derivation->terms;
  Table seen = {0};
  TermVector variables = {0};
  rewrite_variables(next, &seen, &variables);
  bool is_closed = true;
  VECTOR_EACH (used, variables)
    is_closed &= *used == variable || *used == counter || !theorem_mentions(theorem, *used);
  table_free(&seen);
  VECTOR_FREE(variables);
  if (!side_condition(is_closed))
    return NULL;
  Term *iteration = hole(terms, "round", counter);
  Table holes = {0};
  table_put(&holes, variable, NULL, hole(terms, "value", variable));
  table_put(&holes, counter, NULL, iteration);
  Term *step = rewrite_substitute(terms, next, &holes);
  table_free(&holes);
  Table *steps = &theorem->derivation->recurrences;
  if (!table_get(steps, step, iteration))
    table_put(steps, step, iteration, term_number(terms, 32, steps->count));
  return table_get(steps, step, iteration);
}

static Term *recurrence(Terms *terms, Term *first, Term *number, Term *iteration) {
  return term_node(terms, terms->recurrence, first->sort, first->width, 4,
                   (Term *[]){term_int(terms, first->width), first, number, iteration});
}

static void name(Theorem *theorem, const Progress *loop, const Binding *binding, Term *wraps) {
  Terms *terms = theorem->derivation->terms;
  Term *counter = loop->circularity->counter;
  Term *value = binding->value;
  Term *first = position_get(loop->entries[binding->side]->configuration, binding->position);
  Term *next = position_get(loop->backs[binding->side]->configuration, binding->position);
  Term *number = first && next ? number_of(theorem, counter, value, next) : NULL;
  if (!number)
    return;
  Term *is_first = logic_equal(terms, counter, term_number(terms, counter->width, 0));
  Claim claim = {CLAIM_DERIVED, loop->entries[LEFT]->path,
                 logic_implies(terms, is_first, logic_equal(terms, value, first)),
                 .scope = loop->self};
  sequent_assume(theorem, claim);
  /* Saying it again of the last iteration saves the solver a step. */
  Term *last = loop->circularity->last ? theorem_bind(theorem, loop->circularity->last) : counter;
  Term *iterations[] = {counter, term_same_sort(last, counter) ? last : counter};
  for (size_t i = 0; i < ARRAY_SIZE(iterations); i++) {
    Term *other = logic_not(terms, logic_equal(terms, counter, iterations[i]));
    Term *now = recurrence(terms, first, number, iterations[i]);
    Term *then = recurrence(terms, first, number, linear_offset(terms, iterations[i], 1));
    claim.formula =
        logic_and(terms, logic_or(terms, other, logic_equal(terms, now, value)),
                  logic_or(terms, logic_or(terms, other, wraps), logic_equal(terms, then, next)));
    sequent_assume(theorem, claim);
  }
}

const Theorem *rule_ghost(const Theorem *from, unsigned number) {
  Theorem *theorem = sequent_copy(from);
  Terms *terms = from->derivation->terms;
  const Progress *loop = circ_progress(theorem, number);
  Term *counter = loop ? loop->circularity->counter : NULL;
  if (!counter || !counter->width || !loop->backs[LEFT])
    return theorem;
  sequent_require(theorem, !(from->loops->ended & loop->self),
                  (Flaw){.reason = "a recurrence is named when only the last iteration is left"});
  Term *wraps = logic_equal(terms, counter, term_number(terms, counter->width, -1));
  sequent_owe(theorem, (Claim){CLAIM_AUXILIARY, loop->backs[LEFT]->path,
                               .formula = logic_not(terms, wraps)});
  VECTOR_EACH (binding, loop->circularity->bindings)
    if (binding->value->width && variables_declared_by(theorem, binding) == binding->value &&
        loop->backs[binding->side])
      name(theorem, loop, binding, wraps);
  return theorem;
}
