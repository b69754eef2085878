/* Chooses the iterations from which Doomed takes the left side's requirements. The first and the
   last justify an operation that the right side has moved in front of a loop. */
#include "lctrs-core/tactics/refinement.h"

#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

/* For the loops that a path may lead to. Returns whether that gave any requirement. */
static bool assume_first(Refinement *refinement, const Path *path) {
  unsigned known = refinement->assumptions.count;
  for (unsigned i = refinement->query->loops.count; i-- > 0;) {
    CutPoint *cut = &refinement->cuts[i];
    const Path *entry = cut->entries[LEFT].path;
    if (cut->established && !cut->instantiated &&
        (path_within(entry, path) || (!cut_is_paired(cut) && path_within(path, entry)))) {
      cut->instantiated = true;
      refinement_apply(refinement, rule_doomed_first(refinement->theorem, i));
    }
  }
  return refinement->assumptions.count > known;
}

static bool assume_last(Refinement *refinement, Scope open) {
  bool has_any = false;
  for (const CutPoint *cut = refinement->cuts; cut->loop; cut++)
    if (cut_is_paired(cut) && cut->closed && cut->backs[LEFT].path && cut->backs[RIGHT].path &&
        !cut->nested && !(cut->self & open))
      has_any |= refinement_apply_measure(refinement, cut, rule_doomed_last);
  return has_any;
}

static bool show(Refinement *refinement, const Obligation *obligation) {
  const Claim *claim = obligation->claim;
  AbstractionLevel most = refinement->failure || refinement->open.count > OBLIGATIONS_OPEN
                              ? TRY_SYNTAX
                          : refinement->open.count ? TRY_NEARBY
                                                   : TRY_WIDELY;
  const Theorem *next = rule_discharge(refinement->theorem, obligation, most);
  if (next == refinement->theorem) {
    bool knows_more = most != TRY_SYNTAX && assume_first(refinement, claim->path);
    next = knows_more ? rule_discharge(refinement->theorem, obligation, most) : refinement->theorem;
  }
  if (next == refinement->theorem)
    return false;
  refinement_apply(refinement, rule_cut(next, claim->path, claim->formula));
  return true;
}

/* Returns the loops that those which stay open are about. */
static Scope show_all(Refinement *refinement) {
  Scope open = 0;
  refinement->open.count = 0;
  ItemVector obligations = list_since(theorem_obligations(refinement->theorem), NULL, NULL);
  VECTOR_EACH (item, obligations) {
    const Claim *claim = ((const Obligation *)*item)->claim;
    if (claim->kind != CLAIM_DEFINED || show(refinement, *item))
      continue;
    if (!refinement->open.count)
      refinement->first_open =
          (Trouble){true, CLAIM_DEFINED, (Term *)table_get(&refinement->arisen_at, claim, NULL)};
    VECTOR_PUSH(refinement->open, {claim->formula, claim->subject});
    open |= cut_mentioned(refinement, claim->formula);
    for (const Path *path = claim->path; path && !refinement->failure; path = path->parent)
      open |= cut_mentioned(refinement, path->condition);
  }
  VECTOR_FREE(obligations);
  return open;
}

void doomed_show_defined(Refinement *refinement) {
  Scope open = show_all(refinement);
  if (!refinement->failure && refinement->open.count && assume_last(refinement, open))
    show_all(refinement);
}

/* The requirement of every iteration that is false in this one, or NULL. */
static const Claim *broken_at(const Refinement *refinement, const CutPoint *cut, Term *iteration) {
  Terms *terms = refinement->terms;
  const State *entry = &cut->entries[LEFT];
  const Claim *broken = NULL;
  ItemVector claims = list_since(theorem_claims(refinement->theorem), NULL, NULL);
  for (unsigned i = 0; i < claims.count && !broken; i++) {
    const Claim *claim = claims.items[i];
    if (claim->kind != CLAIM_REQUIRED || !(claim->scope & cut->self) ||
        !(cut_mentioned(refinement, claim->formula) & cut->self))
      continue;
    Term *there = rewrite_replace(terms, claim->formula, cut->loop->counter, iteration);
    if (path_within(cut->backs[LEFT].path, claim->path) &&
        !(cut_mentioned(refinement, there) & cut->self) &&
        theorem_entails(refinement->theorem, entry->path, logic_not(terms, there), TRY_NEARBY))
      broken = claim;
  }
  VECTOR_FREE(claims);
  return broken;
}

/* A loop that would surely get to an iteration in which it breaks a requirement is never entered.
   That lets a count of items become a count of bytes. */
void doomed_bound_last(Refinement *refinement, const CutPoint *cut) {
  Terms *terms = refinement->terms;
  const Circularity *loop = cut->loop;
  const Theorem *theorem = refinement->theorem;
  const Path *entry = cut->entries[LEFT].path;
  if (!loop->last || !loop->counter || loop->counter->width <= FAR_ITERATION_BITS ||
      !term_same_sort(loop->counter, loop->last) || cut->nested || cut->used.count ||
      !cut->backs[LEFT].path)
    return;
  Term *far = term_number(terms, loop->counter->width, (int64_t)1 << FAR_ITERATION_BITS);
  Term *is_long = compare_less(terms, OP_ULT, far, theorem_bind(theorem, loop->last));
  const Path *early = path_extend(terms, path_extend(terms, entry, is_long),
                                  compare_at_most(terms, OP_ULT, loop->counter, far));
  if (!early || (cut_mentioned(refinement, is_long) & cut->self) ||
      !theorem_entails(theorem, early, path_beyond(terms, cut->backs[LEFT].path, entry),
                       TRY_NEARBY))
    return;
  const Claim *broken = broken_at(refinement, cut, far);
  const Theorem *next = broken ? rule_doomed_at(theorem, cut->number, is_long, far, broken) : NULL;
  if (next && theorem_flaws(next) == theorem_flaws(theorem))
    refinement_apply(refinement, next);
}
