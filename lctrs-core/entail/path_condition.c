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

const Path *path_at_depth(const Path *path, unsigned depth) {
  while (path->depth > depth)
    path = path->leap->depth >= depth ? path->leap : path->parent;
  return path;
}

const Path *path_common(const Path *a, const Path *b) {
  a = path_at_depth(a, b->depth);
  b = path_at_depth(b, a->depth);
  while (a != b) {
    bool may_leap = a->leap != b->leap;
    a = may_leap ? a->leap : a->parent;
    b = may_leap ? b->leap : b->parent;
  }
  return a;
}

bool path_within(const Path *path, const Path *ancestor) {
  return path_at_depth(path, ancestor->depth) == ancestor;
}

bool path_excludes(const Path *a, const Path *b) {
  unsigned depth = path_common(a, b)->depth + 1;
  return a->depth >= depth && b->depth >= depth &&
         logic_opposite(path_at_depth(a, depth)->condition, path_at_depth(b, depth)->condition);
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
