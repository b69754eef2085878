#include "lctrs-core/query/query.h"

#include "lctrs-core/rewrite/rewrite.h"

void circularity_terms(const Circularity *loop, TermVector *all) {
  VECTOR_EACH (binding, loop->entries)
    VECTOR_PUSH(*all, binding->value);
  VECTOR_EACH (binding, loop->bindings)
    VECTOR_PUSH(*all, binding->value);
  VECTOR_EACH (invariant, loop->invariants)
    VECTOR_PUSH(*all, *invariant);
  VECTOR_EACH (ending, loop->endings)
    VECTOR_PUSH(*all, *ending);
  VECTOR_EACH (measure, loop->measures)
    VECTOR_PUSH(*all, *measure);
  VECTOR_EACH (lemma, loop->lemmas) {
    VECTOR_PUSH(*all, lemma->from);
    VECTOR_PUSH(*all, lemma->to);
  }
  Term *others[] = {loop->counter,     loop->last,         loop->when[LEFT],
                    loop->when[RIGHT], loop->whiles[LEFT], loop->whiles[RIGHT]};
  for (size_t i = 0; i < ARRAY_SIZE(others); i++)
    if (others[i])
      VECTOR_PUSH(*all, others[i]);
}

void circularity_free(Circularity *loop) {
  VECTOR_FREE(loop->entries);
  VECTOR_FREE(loop->bindings);
  VECTOR_FREE(loop->invariants);
  VECTOR_FREE(loop->lemmas);
  VECTOR_FREE(loop->endings);
  VECTOR_FREE(loop->measures);
}

void query_free_loops(Query *query) {
  VECTOR_EACH (loop, query->loops)
    circularity_free(loop);
  VECTOR_FREE(query->loops);
}

void query_free(Query *query) {
  query_free_loops(query);
  VECTOR_FREE(query->goals);
  VECTOR_FREE(query->bases);
  VECTOR_FREE(query->axioms);
}

Term *query_parameters(Terms *terms, const Query *query) {
  Table seen = {0};
  TermVector variables = {0};
  for (int side = LEFT; side < SIDES; side++) {
    const Language *language = &query->languages[side];
    for (unsigned i = 0; language->semantics && i < language->semantics->parameter_count; i++)
      rewrite_variables(language->arguments[i], &seen, &variables);
  }
  Term *list = term_list(terms, variables.count, variables.items);
  table_free(&seen);
  VECTOR_FREE(variables);
  return list;
}

Query query_claim(const Query *query) {
  Query claim = {.kind = query->kind,
                 .both_ways = query->both_ways,
                 .languages = {query->languages[LEFT], query->languages[RIGHT]}};
  VECTOR_PUSH(claim.goals, query->goals.items[0]);
  VECTOR_EACH (base, query->bases)
    VECTOR_PUSH(claim.bases, *base);
  return claim;
}

static GoalVector mirror_goals(const GoalVector *goals) {
  GoalVector mirrored = {0};
  VECTOR_EACH (goal, *goals)
    VECTOR_PUSH(mirrored,
                {{goal->sides[RIGHT], goal->sides[LEFT]}, goal->constraint, goal->measure});
  return mirrored;
}

Query query_mirror(const Query *query) {
  Query mirror = *query;
  mirror.axioms = (GoalVector){0};
  mirror.goals = mirror_goals(&query->goals);
  mirror.bases = mirror_goals(&query->bases);
  for (int side = LEFT; side < SIDES; side++) {
    mirror.languages[side] = query->languages[!side];
    mirror.orders[side] = query->orders[!side];
  }
  return mirror;
}
