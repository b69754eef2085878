/* A number whose next value depends only on itself and the counter is a function of the counter.
   Naming that function relates two loops that make the same steps at different times. */
#include "lctrs-core/proof/refinement.h"

#include "lctrs-core/rewrite/position.h"
#include "lctrs-core/theory/theory.h"

/* Its name is a list, which no declared variable can have. */
static Term *hole(Terms *terms, const char *role, const Term *like) {
  Term *name[] = {term_id(terms, "hole"), term_id(terms, role)};
  return term_variable(terms, term_list(terms, 2, name), like->sort, like->width);
}

/* The same for all loops with this step, or NULL if the step depends on more. */
static Term *number_of(Refinement *refinement, const CutPoint *cut, Term *variable, Term *next) {
  Terms *terms = refinement->terms;
  Term *counter = cut->loop->counter;
  Term *iteration = hole(terms, "round", counter);
  Table holes = {0};
  table_put(&holes, variable, NULL, hole(terms, "value", variable));
  table_put(&holes, counter, NULL, iteration);
  Table seen = {0};
  TermVector variables = {0};
  rewrite_variables(next, &seen, &variables);
  bool is_closed = true;
  VECTOR_EACH (used, variables)
    is_closed &= table_get(&holes, *used, NULL) ||
                 table_get(&refinement->owners, *used, NULL) == refinement->query;
  Term *step = is_closed ? rewrite_substitute(terms, next, &holes) : NULL;
  table_free(&holes);
  table_free(&seen);
  VECTOR_FREE(variables);
  Table *steps = &refinement->histories;
  if (step && !table_get(steps, step, iteration))
    table_put(steps, step, iteration, term_number(terms, 32, steps->count));
  return step ? table_get(steps, step, iteration) : NULL;
}

static Term *recurrence(Terms *terms, Term *first, Term *number, Term *iteration) {
  return term_node(terms, terms->recurrence, first->sort, first->width, 4,
                   (Term *[]){term_int(terms, first->width), first, number, iteration});
}

static void name_history(Refinement *refinement, const CutPoint *cut, const Binding *binding,
                         Term *wraps) {
  Terms *terms = refinement->terms;
  Term *counter = cut->loop->counter;
  Term *first = position_get(cut->entries[binding->side].configuration, binding->position);
  Term *next = position_get(cut->backs[binding->side].configuration, binding->position);
  Term *number = number_of(refinement, cut, binding->value, next);
  if (!number)
    return;
  const State *entry = &cut->entries[LEFT];
  Term *is_first = logic_equal(terms, counter, term_number(terms, counter->width, 0));
  context_add(
      &refinement->facts, entry->path, entry->scope | cut->self,
      logic_or(terms, logic_not(terms, is_first), logic_equal(terms, binding->value, first)));
  /* Saying it again of the last iteration saves the solver a step. */
  Term *last = cut->loop->last ? cut_bind(refinement, cut->loop->last) : counter;
  Term *iterations[] = {counter, term_same_sort(last, counter) ? last : counter};
  for (size_t i = 0; i < ARRAY_SIZE(iterations); i++) {
    Term *other = logic_not(terms, logic_equal(terms, counter, iterations[i]));
    Term *now = recurrence(terms, first, number, iterations[i]);
    Term *then = recurrence(terms, first, number, linear_offset(terms, iterations[i], 1));
    context_add(
        &refinement->facts, entry->path, entry->scope | cut->self,
        logic_and(terms, logic_or(terms, other, logic_equal(terms, now, binding->value)),
                  logic_or(terms, logic_or(terms, other, wraps), logic_equal(terms, then, next))));
  }
}

static bool has_loop_alone(const Refinement *refinement) {
  for (const CutPoint *cut = refinement->cuts; cut->loop; cut++)
    if (!cut_is_paired(cut))
      return true;
  return false;
}

void histories_name(Refinement *refinement, const CutPoint *cut) {
  Terms *terms = refinement->terms;
  Term *counter = cut->loop->counter;
  if (!counter || !counter->width || refinement->failure || refinement->failed_candidates.count ||
      !has_loop_alone(refinement))
    return;
  Term *wraps = logic_equal(terms, counter, term_number(terms, counter->width, -1));
  VECTOR_EACH (binding, cut->loop->bindings)
    if (binding->value->width && table_get(&refinement->owners, binding, NULL) == binding->value &&
        context_entail(&refinement->facts, cut->backs[LEFT].path, logic_not(terms, wraps),
                       TRY_NEARBY))
      name_history(refinement, cut, binding, wraps);
}
