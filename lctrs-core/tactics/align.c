/* Alignment, by Consequence. */
#include "lctrs-core/tactics/refinement.h"

#include "lctrs-core/rewrite/position.h"
#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

static void record(Terms *terms, Table *table, const Term *key, State state) {
  Sighting *sighting = arena_new(terms->arena, sizeof *sighting);
  *sighting = (Sighting){state, table_get(table, key, NULL)};
  table_put(table, key, NULL, sighting);
}

void align_record_point(Executor *executor, Term *point, State *state) {
  Refinement *refinement = executor->context;
  ptrdiff_t side = executor - refinement->executors;
  record(executor->terms, &refinement->visits[side], point, *state);
  VECTOR_PUSH(refinement->paths[side], state->path);
}

Term *align_record_value(Executor *executor, Term *label, Term *value) {
  Refinement *refinement = executor->context;
  State state = executor->current;
  state.configuration = value;
  record(executor->terms, &refinement->labels, label, state);
  VECTOR_PUSH(refinement->values, value);
  return value;
}

/* The sighting on this path, or else the only one. */
static const State *counterpart(const Refinement *refinement, const Sighting *first,
                                const Path *path) {
  const Sighting *found = first && !first->next ? first : NULL;
  for (const Sighting *other = first; other; other = other->next)
    if (other->state.path == path && !found)
      found = other;
    else if (other->state.path == path && other != found)
      return NULL;
  return found && !(found->state.scope & ~refinement->established) ? &found->state : NULL;
}

static bool attempt(Refinement *refinement, const Path *path, Term *goal) {
  if (goal == refinement->terms->no || table_get(&refinement->unaligned, goal, NULL))
    return false;
  unsigned patience = ALIGN_PATIENCE * refinement->query->effort;
  AbstractionLevel most = refinement->misses < patience        ? TRY_NEARBY
                          : refinement->misses < 10 * patience ? TRY_COARSELY
                                                               : TRY_SYNTAX;
  if (theorem_entails(refinement->theorem, path, goal, most))
    return true;
  table_put(&refinement->unaligned, goal, NULL, goal);
  refinement->misses++;
  return false;
}

static Term *align(Refinement *refinement, const Path *path, Term *left, Term *right) {
  Terms *terms = refinement->terms;
  DifferenceVector differences = position_differences(terms, right, left);
  VECTOR_EACH (difference, differences) {
    Term *theirs = difference->b;
    if (theirs && sort_is_builtin(theirs->sort) && term_same_sort(theirs, difference->a) &&
        attempt(refinement, path, consequence_covers(terms, theirs, difference->a)))
      right = position_set(terms, right, difference->position, theirs);
  }
  VECTOR_FREE(differences);
  return right;
}

static void replace(Refinement *refinement, State *state, Term *configuration) {
  if (configuration != state->configuration)
    executor_apply(&refinement->executors[RIGHT],
                   rule_replace(refinement->theorem, &state->branch, configuration), state);
}

static void align_state(Refinement *refinement, const State *left, State *state) {
  Terms *terms = refinement->terms;
  Term *right = state->configuration;
  if (right->op != OP_CONSTRUCTOR || right->symbol != left->configuration->symbol)
    return;
  /* Remembering the parts that gave nothing saves comparing the two programs at every point. */
  Term *parts[right->arity + 1];
  for (unsigned i = 0; i < right->arity; i++) {
    Term *theirs = left->configuration->args[i];
    parts[i] = right->args[i];
    if (theirs != parts[i] && !table_get(&refinement->unaligned, theirs, parts[i]))
      parts[i] = align(refinement, state->path, theirs, parts[i]);
    table_put(&refinement->unaligned, theirs, parts[i], theirs);
  }
  replace(refinement, state, term_construct(terms, right->symbol, parts));
}

void align_point(Executor *executor, Term *point, State *state) {
  Refinement *refinement = executor->context;
  Terms *terms = executor->terms;
  const State *left =
      counterpart(refinement, table_get(&refinement->visits[LEFT], point, NULL), state->path);
  if (!left)
    return;
  if (left->path != state->path &&
      attempt(refinement, path_common(left->path, state->path),
              logic_equal(terms, path_beyond(terms, left->path, state->path),
                          path_beyond(terms, state->path, left->path))))
    executor_apply(executor, rule_narrow(refinement->theorem, &state->branch, left->path, true),
                   state);
  align_state(refinement, left, state);
}

void align_record_approach(Executor *executor, Term *point, State *state) {
  Refinement *refinement = executor->context;
  table_put(&refinement->approaches, point, state->path,
            arena_copy(executor->terms->arena, state, sizeof *state));
}

/* What is equal only on one way to a point is far easier to see before the ways are merged. */
void align_approach(Executor *executor, Term *point, State *state) {
  Refinement *refinement = executor->context;
  const State *left = table_get(&refinement->approaches, point, state->path);
  if (left && !(left->scope & ~refinement->established))
    align_state(refinement, left, state);
}

void align_exits(Refinement *refinement, const CutPoint *cut) {
  Terms *terms = refinement->terms;
  Executor *executor = &refinement->executors[RIGHT];
  if (!cut->backs[LEFT].path || !cut->backs[RIGHT].path)
    return;
  VECTOR_EACH (binding, cut->loop->bindings) {
    Term *left = position_get(cut->backs[LEFT].configuration, binding->position);
    Term *right = position_get(cut->backs[RIGHT].configuration, binding->position);
    if (binding->side != RIGHT || !left || !right || left == right ||
        left->sort->kind != SORT_MEMORY || right->sort->kind != SORT_MEMORY ||
        position_get(cut->heads[LEFT], binding->position) !=
            position_get(cut->heads[RIGHT], binding->position))
      continue;
    for (unsigned i = cut->exits[RIGHT]; i < executor->pending.count; i++) {
      State *state = &executor->pending.items[i].state;
      if (position_get(state->configuration, binding->position) == right &&
          theorem_entails(refinement->theorem, path_common(state->path, cut->backs[RIGHT].path),
                          consequence_covers(terms, left, right), TRY_WIDELY))
        replace(refinement, state,
                position_set(terms, state->configuration, binding->position, left));
    }
  }
}

Term *align_value(Executor *executor, Term *label, Term *value) {
  Refinement *refinement = executor->context;
  const Path *path = executor->current.path;
  const State *left = counterpart(refinement, table_get(&refinement->labels, label, NULL), path);
  if (!left || left->configuration == value)
    return value;
  value = align(refinement, path, left->configuration, value);
  if (value != left->configuration)
    refinement_note(refinement, CLAIM_EQUAL, executor->current.configuration);
  return value;
}
