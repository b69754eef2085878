/* Merge: the branches of a deterministic side exclude each other, so one with `if` on the values
   that differ has exactly the instances of several. */
#include "lctrs-core/kernel/sequent.h"

/* A merged branch whose path is `base` and `condition`. */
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
  const Path *a = (*(const Branch *const *)one)->path;
  const Path *b = (*(const Branch *const *)other)->path;
  unsigned depth = path_common(a, b)->depth + 1;
  if (a->depth < depth || b->depth < depth)
    return (a->depth > b->depth) - (a->depth < b->depth);
  return path_at_depth(a, depth)->condition->hash < path_at_depth(b, depth)->condition->hash ? -1
                                                                                             : 1;
}

/* The branches are in that order, and forks[i] is where branch i parts from the next. */
static Merged merge(Terms *terms, unsigned count, const Branch *const *branches,
                    const Path *const *forks) {
  if (count == 1)
    return (Merged){(*branches)->configuration, terms->yes, (*branches)->path};
  unsigned taken = 1;
  for (unsigned i = 2; i < count; i++)
    if (forks[i - 1]->depth < forks[taken - 1]->depth)
      taken = i;
  const Path *common = forks[taken - 1];
  Merged a = merge(terms, taken, branches, forks);
  Merged b = merge(terms, count - taken, branches + taken, forks + taken);
  if (!a.configuration || !b.configuration)
    return (Merged){NULL, terms->yes, common};
  Term *first = condition_below(terms, a, common);
  Term *choice =
      path_excludes(a.base, b.base) ? path_at_depth(a.base, common->depth + 1)->condition : first;
  return (Merged){logic_merge(terms, choice, a.configuration, b.configuration),
                  logic_or(terms, first, condition_below(terms, b, common)), common};
}

const Theorem *rule_merge(const Theorem *from, BranchVector *branches, const Branch **merged) {
  Theorem *theorem = sequent_copy(from);
  Terms *terms = from->derivation->terms;
  const Branch **items = branches->items;
  Branch all = {.inside = ~(Scope)0, .guarded = ~(Scope)0, .side = (*items)->side};
  theorem_require_refinement(theorem);
  for (unsigned i = branches->count; i-- > 0;) {
    theorem_take(theorem, items[i]);
    sequent_require(theorem, items[i]->side == all.side, (Flaw){.reason = "the sides are mixed"});
    all.scope |= items[i]->scope;
    all.inside &= items[i]->inside;
    all.guarded &= items[i]->guarded;
  }
  qsort(items, branches->count, sizeof *items, by_branch);
  const Path *forks[branches->count];
  for (unsigned i = 1; i < branches->count; i++)
    forks[i - 1] = path_common(items[i - 1]->path, items[i]->path);
  Merged result = merge(terms, branches->count, items, forks);
  all.configuration = result.configuration;
  all.path = all.configuration ? path_extend(terms, result.base, result.condition) : NULL;
  sequent_require(theorem, all.configuration,
                  (Flaw){.reason = "states that meet at a point cannot be merged"});
  *merged = sequent_add(theorem, all);
  return theorem;
}
