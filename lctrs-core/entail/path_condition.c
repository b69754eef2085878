#include "lctrs-core/entail/path_condition.h"

#include "lctrs-core/theory/theory.h"

/* Two leaps of one length make a longer one, as the digits of a skew binary number do. */
static const Path *leap_after(const Path *parent) {
  const Path *first = parent->leap;
  return parent->depth - first->depth == first->depth - first->leap->depth ? first->leap : parent;
}

static const Path *create(Terms *terms, const Path *parent, Term *condition) {
  Path *path = arena_new(terms->arena, sizeof *path);
  *path = parent ? (Path){parent, leap_after(parent), condition, parent->depth + 1}
                 : (Path){NULL, path, condition, 0};
  table_put(&terms->caches[CACHE_PATH], parent, condition, path);
  return path;
}

const Path *path_root(Terms *terms) {
  const Path *root = table_get(&terms->caches[CACHE_PATH], NULL, terms->yes);
  return root ? root : create(terms, NULL, terms->yes);
}

const Path *path_extend(Terms *terms, const Path *path, Term *condition) {
  if (!path || condition->op == OP_BOOL)
    return condition == terms->yes ? path : NULL;
  const Path *known = table_get(&terms->caches[CACHE_PATH], path, condition);
  if (known)
    return known;
  /* A branch that was new to this path is so either way round. */
  bool is_new =
      condition->op == OP_NOT && table_get(&terms->caches[CACHE_PATH], path, condition->args[0]);
  for (const Path *above = path; above && !is_new; above = above->parent) {
    if (above->condition == condition)
      return path;
    if (logic_opposite(above->condition, condition))
      return NULL;
  }
  return create(terms, path, condition);
}

static bool has_conjunct(const Term *formula, const Term *condition) {
  for (unsigned i = 0; formula->op == OP_AND && i < formula->arity; i++)
    if (formula->args[i] == condition)
      return true;
  return formula == condition;
}

bool path_states(const Path *path, const Term *condition) {
  while (path && !has_conjunct(path->condition, condition))
    path = path->parent;
  return path != NULL;
}

static const Path *at_depth(const Path *path, unsigned depth) {
  while (path->depth > depth)
    path = path->leap->depth >= depth ? path->leap : path->parent;
  return path;
}

const Path *path_common(const Path *a, const Path *b) {
  a = at_depth(a, b->depth);
  b = at_depth(b, a->depth);
  while (a != b) {
    bool may_leap = a->leap != b->leap;
    a = may_leap ? a->leap : a->parent;
    b = may_leap ? b->leap : b->parent;
  }
  return a;
}

bool path_within(const Path *path, const Path *ancestor) {
  return at_depth(path, ancestor->depth) == ancestor;
}

bool path_excludes(const Path *a, const Path *b) {
  unsigned depth = path_common(a, b)->depth + 1;
  return a->depth >= depth && b->depth >= depth &&
         logic_opposite(at_depth(a, depth)->condition, at_depth(b, depth)->condition);
}

Term *path_beyond(Terms *terms, const Path *path, const Path *other) {
  if (!path)
    return terms->no;
  const Path *common = other ? path_common(path, other) : NULL;
  Term *all = terms->yes;
  for (; path != common; path = path->parent)
    all = logic_and(terms, path->condition, all);
  return all;
}

/* A merged state whose path is `base` and `condition`. */
typedef struct {
  Term *configuration, *condition;
  const Path *base;
} Merged;

static Term *condition_below(Terms *terms, Merged merged, const Path *ancestor) {
  Term *all = merged.condition;
  for (const Path *path = merged.base; path != ancestor; path = path->parent)
    all = logic_and(terms, path->condition, all);
  return all;
}

/* The order of the tree of paths. It depends on nothing else, so that of arrival does not matter.
 */
static int by_branch(const void *one, const void *other) {
  const Path *a = ((const State *)one)->path;
  const Path *b = ((const State *)other)->path;
  unsigned depth = path_common(a, b)->depth + 1;
  if (a->depth < depth || b->depth < depth)
    return (a->depth > b->depth) - (a->depth < b->depth);
  return at_depth(a, depth)->condition->hash < at_depth(b, depth)->condition->hash ? -1 : 1;
}

/* The states are in that order, and forks[i] is where state i parts from the next. */
static Merged merge(Terms *terms, unsigned count, const State *states, const Path *const *forks) {
  if (count == 1)
    return (Merged){states->configuration, terms->yes, states->path};
  unsigned taken = 1;
  for (unsigned i = 2; i < count; i++)
    if (forks[i - 1]->depth < forks[taken - 1]->depth)
      taken = i;
  const Path *common = forks[taken - 1];
  Merged a = merge(terms, taken, states, forks);
  Merged b = merge(terms, count - taken, states + taken, forks + taken);
  if (!a.configuration || !b.configuration)
    return (Merged){NULL, terms->yes, common};
  Term *first = condition_below(terms, a, common);
  Term *choice =
      path_excludes(a.base, b.base) ? at_depth(a.base, common->depth + 1)->condition : first;
  return (Merged){logic_merge(terms, choice, a.configuration, b.configuration),
                  logic_or(terms, first, condition_below(terms, b, common)), common};
}

State path_merge(Terms *terms, unsigned count, State *states) {
  if (count == 1)
    return *states;
  qsort(states, count, sizeof *states, by_branch);
  const Path *forks[count];
  for (unsigned i = 1; i < count; i++)
    forks[i - 1] = path_common(states[i - 1].path, states[i].path);
  Merged merged = merge(terms, count, states, forks);
  State state = {merged.configuration, path_extend(terms, merged.base, merged.condition), 0};
  for (unsigned i = 0; i < count; i++)
    state.scope |= states[i].scope;
  return state;
}
