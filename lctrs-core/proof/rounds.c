/* A loop's variables stand for any iteration that a run gets to, and so for the first and, if it
   ends, the last. That justifies an operation which the right side has moved in front of the loop.
 */
#include "lctrs-core/proof/refinement.h"

#include "lctrs-core/theory/theory.h"

enum { FAR_ITERATION_BITS = 48 };

/* `path` lies within `entry`. */
static const Path *instance_of(Terms *terms, const Path *path, const Path *entry, Table *mapping) {
  if (path == entry)
    return entry;
  return path_extend(terms, instance_of(terms, path->parent, entry, mapping),
                     rewrite_substitute(terms, path->condition, mapping));
}

/* What arises after a later loop has been entered is about that loop's iterations too, and is left
 * out.
 */
static bool instantiate(Refinement *refinement, CutPoint *cut) {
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
    context_add(&refinement->facts, first.path, first.scope, first.condition);
  }
  table_free(&mapping);
  cut->instantiated = true;
  return refinement->assumptions.count > count;
}

bool iterations_assume_first(Refinement *refinement, const Path *path) {
  bool added = false;
  for (unsigned i = refinement->query->loops.count; i-- > 0;) {
    CutPoint *cut = &refinement->cuts[i];
    const Path *entry = cut->entries[LEFT].path;
    if (cut->established && !cut->instantiated &&
        (path_within(entry, path) || (!cut_is_paired(cut) && path_within(path, entry))))
      added |= instantiate(refinement, cut);
  }
  if (added)
    context_veil(&refinement->facts, 0, 0);
  return added;
}

/* Whether a term has none of the loop's variables. */
static bool is_outside(const Refinement *refinement, const CutPoint *cut, const Term *term) {
  return !(cut_mentioned(refinement, term) & cut->self);
}

static bool breaks_requirement(Refinement *refinement, const CutPoint *cut, Term *iteration) {
  Terms *terms = refinement->terms;
  const State *entry = &cut->entries[LEFT];
  VECTOR_EACH (made, refinement->assumptions) {
    if (made->scope != (entry->scope | cut->self) || is_outside(refinement, cut, made->condition) ||
        !path_within(cut->backs[LEFT].path, made->path))
      continue;
    Term *condition = rewrite_replace(terms, made->condition, cut->loop->counter, iteration);
    if (is_outside(refinement, cut, condition) &&
        context_entail(&refinement->facts, entry->path, logic_not(terms, condition), TRY_NEARBY))
      return true;
  }
  return false;
}

/* A loop that would surely get to an iteration in which it breaks a requirement is never entered.
   This rests on the left side alone, so it can show that the right side keeps step. */
void iterations_bound_last(Refinement *refinement, const CutPoint *cut) {
  Terms *terms = refinement->terms;
  const Circularity *loop = cut->loop;
  const State *entry = &cut->entries[LEFT];
  if (!loop->last || !loop->counter || loop->counter->width <= FAR_ITERATION_BITS ||
      !term_same_sort(loop->counter, loop->last) || cut->nested || cut->uses.count ||
      !cut->backs[LEFT].path)
    return;
  Term *far = term_number(terms, loop->counter->width, (int64_t)1 << FAR_ITERATION_BITS);
  Term *is_long = compare_less(terms, OP_ULT, far, cut_bind(refinement, loop->last));
  const Path *early = path_extend(terms, path_extend(terms, entry->path, is_long),
                                  compare_at_most(terms, OP_ULT, loop->counter, far));
  if (early && is_outside(refinement, cut, is_long) &&
      cut_left_is_plain(refinement, cut, cut->entries) &&
      cut_left_is_plain(refinement, cut, cut->backs) &&
      context_entail(&refinement->facts, early,
                     path_beyond(terms, cut->backs[LEFT].path, entry->path), TRY_NEARBY) &&
      breaks_requirement(refinement, cut, far))
    context_add(&refinement->facts, entry->path, entry->scope, logic_not(terms, is_long));
}

bool iterations_assume_last(Refinement *refinement, Scope open) {
  Scope ending = 0;
  for (CutPoint *cut = refinement->cuts; cut->loop; cut++)
    if (cut_is_paired(cut) && cut->closed && cut->backs[LEFT].path && cut->backs[RIGHT].path &&
        !cut->nested && !(cut->self & open) && cut_ends(refinement, cut))
      ending |= cut->self;
  for (const CutPoint *cut = refinement->cuts; cut->loop; cut++)
    if (cut->self & ending)
      context_add(&refinement->facts, cut->backs[LEFT].path, cut->backs[LEFT].scope,
                  refinement->terms->no);
  context_veil(&refinement->facts, 0, 0);
  return ending != 0;
}
