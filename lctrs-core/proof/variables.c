/* Which loop each variable belongs to, and where it may be used. */
#include "lctrs-core/proof/refinement.h"

#include "lctrs-core/theory/memory.h"

static Term *held_variable(Term *value) {
  while (value->op == OP_SPLICE)
    value = value->args[MEMORY_BELOW];
  Term *held = value->op == OP_OVERLAY ? value->args[OVERLAY_ABOVE] : value;
  return held->op == OP_VARIABLE ? held : NULL;
}

static void declare_loop(Refinement *refinement, CutPoint *cut) {
  Term *counter = cut->loop->counter;
  if (counter && (counter->op != OP_VARIABLE || table_get(&refinement->owners, counter, NULL) ||
                  (!counter->width && counter->sort->kind != SORT_INT)))
    refinement_fail(refinement, "a counter is not a new variable for a number", counter);
  if (counter)
    table_put(&refinement->owners, counter, NULL, cut);
  VECTOR_EACH (entry, cut->loop->entries) {
    if (entry->value->op != OP_VARIABLE || table_get(&refinement->owners, entry->value, NULL))
      refinement_fail(refinement, "an entry does not name a new variable", entry->value);
    table_put(&refinement->owners, entry->value, NULL, cut);
    table_put(&refinement->owners, entry->value, cut, entry);
  }
  VECTOR_EACH (binding, cut->loop->bindings) {
    Term *variable = held_variable(binding->value);
    if (variable && !table_get(&refinement->owners, variable, NULL)) {
      table_put(&refinement->owners, variable, NULL, cut);
      table_put(&refinement->owners, binding, NULL, variable);
    }
    if (binding->side == RIGHT && !cut_is_paired(cut))
      refinement_fail(refinement, "a loop with no right point sets a right slot",
                      binding->position);
  }
}

void cut_declare_variables(Refinement *refinement) {
  const Query *query = refinement->query;
  const Goal *goal = query->goals.items;
  Table seen = {0};
  TermVector variables = {0};
  rewrite_variables(goal->sides[LEFT], &seen, &variables);
  rewrite_variables(goal->sides[RIGHT], &seen, &variables);
  rewrite_variables(goal->constraint, &seen, &variables);
  rewrite_variables(refinement->parameters, &seen, &variables);
  VECTOR_EACH (variable, variables)
    table_put(&refinement->owners, *variable, NULL, query);
  table_free(&seen);
  VECTOR_FREE(variables);
  if (query->loops.count > MAX_LOOPS)
    refinement_fail(refinement, "more than 128 loops", NULL);
  for (unsigned i = 0; i < query->loops.count && !refinement->failure; i++) {
    refinement->cuts[i] = (CutPoint){.loop = &query->loops.items[i], .self = (Scope)1 << i};
    declare_loop(refinement, &refinement->cuts[i]);
  }
}

Table cut_entry_values(const Refinement *refinement) {
  Table mapping = {0};
  for (unsigned i = 0; i < refinement->bindings.count; i += 2)
    table_put(&mapping, refinement->bindings.items[i], NULL, refinement->bindings.items[i + 1]);
  return mapping;
}

Scope cut_mentioned(const Refinement *refinement, const Term *term) {
  if (!(term->flags & TERM_HAS_VARIABLE))
    return 0;
  if (term->op == OP_VARIABLE) {
    const void *owner = table_get(&refinement->owners, term, NULL);
    return !owner ? ~(Scope)0 : owner == refinement->query ? 0 : ((const CutPoint *)owner)->self;
  }
  const Scope *known = table_get(refinement->mentions, term, NULL);
  if (known)
    return *known;
  Scope all = 0;
  for (unsigned i = 0; i < term->arity; i++)
    all |= cut_mentioned(refinement, term->args[i]);
  table_put(refinement->mentions, term, NULL,
            arena_copy(refinement->terms->arena, &all, sizeof all));
  return all;
}

Term *cut_bind(const Refinement *refinement, Term *term) {
  Table mapping = cut_entry_values(refinement);
  term = rewrite_substitute(refinement->terms, term, &mapping);
  table_free(&mapping);
  return term;
}

static bool is_bound(const Refinement *refinement, const Term *variable) {
  for (unsigned i = 0; i < refinement->bindings.count; i += 2)
    if (refinement->bindings.items[i] == variable)
      return true;
  return false;
}

/* A loop may speak of the query's variables, its own, and those of the loops entered before it. */
void cut_check_scope(Refinement *refinement, const CutPoint *cut, Term *term, bool within) {
  Table seen = {0};
  TermVector variables = {0};
  Scope allowed = cut->entries[LEFT].scope | (within ? cut->self : 0);
  if (!refinement->dry_run)
    rewrite_variables(term, &seen, &variables);
  VECTOR_EACH (variable, variables) {
    const void *owner = table_get(&refinement->owners, *variable, NULL);
    if (owner == refinement->query)
      continue;
    if (!owner || !(((const CutPoint *)owner)->self & allowed) ||
        (table_get(&refinement->owners, *variable, owner) && !is_bound(refinement, *variable)))
      refinement_fail(refinement, "a loop uses a variable outside its scope", *variable);
  }
  table_free(&seen);
  VECTOR_FREE(variables);
}
