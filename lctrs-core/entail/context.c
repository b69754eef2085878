#include "lctrs-core/entail/context.h"

#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

void context_add(Context *facts, const Path *path, Term *condition) {
  Terms *terms = facts->solver->terms;
  if (!path || condition == terms->yes)
    return;
  if (condition->op == OP_AND) {
    for (unsigned i = 0; i < condition->arity; i++)
      context_add(facts, path, condition->args[i]);
    return;
  }
  if (condition == terms->no)
    context_add(facts, path->parent, logic_not(terms, path->condition));
  const Place *last = table_get(&facts->places, condition, NULL);
  if (last && path_within(path, last->path))
    return;

  if (!last)
    VECTOR_PUSH(facts->conditions, condition);
  Place *place = arena_new(terms->arena, sizeof *place);
  *place = (Place){path, last};
  table_put(&facts->places, condition, NULL, place);
}

void context_forget_failures(Context *facts) {
  table_free(&facts->failed);
}

bool context_placed(const Context *facts, const Path *path, const Term *condition) {
  for (const Place *place = table_get(&facts->places, condition, NULL); place; place = place->next)
    if (path_within(path, place->path))
      return true;
  return false;
}

bool context_contain(const Context *facts, const Path *path, Term *condition) {
  return context_placed(facts, path, condition) || path_states(path, condition) ||
         context_placed(facts, path, facts->solver->terms->no);
}

Term *context_guard(const Context *facts, const Path *path, Term *condition) {
  Terms *terms = facts->solver->terms;
  if (context_placed(facts, path, condition))
    return terms->yes;
  /* The places that share most with the path are the likeliest to matter. */
  const Place *nearest[CONTEXT_GUARDS + 1];
  unsigned depths[CONTEXT_GUARDS + 1];
  unsigned count = 0;
  for (const Place *place = table_get(&facts->places, condition, NULL); place;
       place = place->next) {
    if (path_excludes(path, place->path))
      continue;
    unsigned depth = path_common(path, place->path)->depth;
    unsigned at = count;
    for (; at > 0 && depths[at - 1] <= depth; at--) {
      nearest[at] = nearest[at - 1];
      depths[at] = depths[at - 1];
    }
    nearest[at] = place;
    depths[at] = depth;
    count += count < CONTEXT_GUARDS;
  }
  Term *guard = terms->no;
  for (unsigned i = 0; i < count; i++)
    guard = logic_or(terms, guard, path_beyond(terms, nearest[i]->path, path));
  return guard;
}

void context_free(Context *facts) {
  VECTOR_FREE(facts->conditions);
  table_free(&facts->places);
  table_free(&facts->mentions);
  table_free(&facts->origins);
  table_free(&facts->proved);
  table_free(&facts->narrowed);
  table_free(&facts->failed);
}
