#include "lctrs-core/solve/path.h"

#include "lctrs-core/theory/theory.h"

static const Path *node(Terms *terms, const Path *parent, Term *condition) {
  Path *path = table_get(&terms->caches[CACHE_PATH], parent, condition);
  if (!path) {
    path = arena_new(terms->arena, sizeof *path);
    *path = (Path){parent, condition, parent ? parent->depth + 1 : 0};
    table_put(&terms->caches[CACHE_PATH], parent, condition, path);
  }
  return path;
}

const Path *path_root(Terms *terms) {
  return node(terms, NULL, terms->yes);
}

const Path *path_extend(Terms *terms, const Path *path, Term *condition) {
  if (!path || condition->op == OP_BOOL)
    return condition == terms->yes ? path : NULL;
  for (const Path *above = path; above; above = above->parent) {
    if (above->condition == condition)
      return path;
    if (logic_opposite(above->condition, condition))
      return NULL;
  }
  return node(terms, path, condition);
}

static const Path *at_depth(const Path *path, unsigned depth) {
  while (path->depth > depth)
    path = path->parent;
  return path;
}

const Path *path_common(const Path *a, const Path *b) {
  a = at_depth(a, b->depth);
  b = at_depth(b, a->depth);
  while (a != b) {
    a = a->parent;
    b = b->parent;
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

/* Moves to the front the states that leave `common` as the least branch does, and counts them. The
   choice depends on the paths alone, so the order of arrival does not matter. */
static unsigned first_branch(unsigned count, State *states, const Path *common) {
  const Path *least = NULL;
  for (unsigned i = 0; i < count; i++) {
    const Path *branch = at_depth(states[i].path, common->depth + 1);
    if (!least || branch->condition->hash < least->condition->hash)
      least = branch;
  }
  unsigned taken = 0;
  for (unsigned i = 0; i < count; i++)
    if (at_depth(states[i].path, common->depth + 1) == least) {
      State state = states[i];
      states[i] = states[taken];
      states[taken++] = state;
    }
  return taken < count ? taken : 1;
}

static Merged merge(Terms *terms, unsigned count, State *states) {
  if (count == 1)
    return (Merged){states->configuration, terms->yes, states->path};
  const Path *common = states->path;
  for (unsigned i = 1; i < count; i++)
    common = path_common(common, states[i].path);
  unsigned taken = first_branch(count, states, common);
  Merged a = merge(terms, taken, states);
  Merged b = merge(terms, count - taken, states + taken);
  if (!a.configuration || !b.configuration)
    return (Merged){NULL, terms->yes, common};
  Term *first = condition_below(terms, a, common);
  Term *choice =
      path_excludes(a.base, b.base) ? at_depth(a.base, common->depth + 1)->condition : first;
  return (Merged){logic_merge(terms, choice, a.configuration, b.configuration),
                  logic_or(terms, first, condition_below(terms, b, common)), common};
}

State path_merge(Terms *terms, unsigned count, State *states) {
  Merged merged = merge(terms, count, states);
  State state = {merged.configuration, path_extend(terms, merged.base, merged.condition), 0};
  for (unsigned i = 0; i < count; i++)
    state.scope |= states[i].scope;
  return state;
}
