/* A loop's variables stand for any round that a run gets to, and so for the first and, if it
   ends, the last. That justifies an operation which the right side has moved in front of the loop.
 */
#include "lctrs-core/proof/refinement.h"

#include "lctrs-core/theory/theory.h"

/* `path` lies within `entry`. */
static const Path *instance_of(Terms *terms, const Path *path, const Path *entry, Table *mapping) {
  if (path == entry)
    return entry;
  return path_extend(terms, instance_of(terms, path->parent, entry, mapping),
                     rewrite_substitute(terms, path->condition, mapping));
}

/* What arises after a later loop has been entered is about that loop's rounds too, and is left out.
 */
static bool instantiate(Refinement *refinement, Cut *cut) {
  Terms *terms = refinement->terms;
  const State *entry = &cut->entries[LEFT];
  Table mapping = cut_witnesses(refinement, cut, cut->entries);
  unsigned count = refinement->assumptions.count;
  for (unsigned i = 0; i < count; i++) {
    Assumption old = refinement->assumptions.items[i];
    if (old.scope != (entry->scope | cut->self) || !path_within(old.path, entry->path))
      continue;
    Assumption first = {instance_of(terms, old.path, entry->path, &mapping), entry->scope,
                        rewrite_substitute(terms, old.condition, &mapping)};
    if (!first.path)
      continue;
    VECTOR_PUSH(refinement->assumptions, first);
    facts_add(&refinement->facts, first.path, first.scope, first.condition);
  }
  table_free(&mapping);
  cut->instantiated = true;
  return refinement->assumptions.count > count;
}

bool rounds_assume_first(Refinement *refinement, const Path *path) {
  bool added = false;
  for (unsigned i = refinement->query->loops.count; i-- > 0;) {
    Cut *cut = &refinement->cuts[i];
    if (cut->established && !cut->instantiated && path_within(cut->entries[LEFT].path, path))
      added |= instantiate(refinement, cut);
  }
  if (added)
    facts_veil(&refinement->facts, 0, 0);
  return added;
}

bool rounds_assume_last(Refinement *refinement, Scope open) {
  Scope ending = 0;
  for (Cut *cut = refinement->cuts; cut->loop; cut++)
    if (cut->loop->points[RIGHT] && cut->closed && cut->backs[LEFT].path &&
        cut->backs[RIGHT].path && !cut->nested && !(cut->self & open) && cut_ends(refinement, cut))
      ending |= cut->self;
  for (const Cut *cut = refinement->cuts; cut->loop; cut++)
    if (cut->self & ending)
      facts_add(&refinement->facts, cut->backs[LEFT].path, cut->backs[LEFT].scope,
                refinement->terms->no);
  facts_veil(&refinement->facts, 0, 0);
  return ending != 0;
}
