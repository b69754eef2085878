/* Tries each obligation when it arises, as hard as its kind deserves. */
#include "lctrs-core/tactics/refinement.h"

void refinement_fail(Refinement *refinement, const char *failure, Term *stuck) {
  if (refinement->failure)
    return;
  refinement->failure = failure;
  refinement->stuck = stuck;
}

void refinement_note(Refinement *refinement, ClaimKind kind, Term *configuration) {
  if (!refinement->trouble.exists)
    refinement->trouble = (Trouble){true, kind, configuration};
}

static bool discharge(Refinement *refinement, const Obligation *obligation, AbstractionLevel most) {
  const Theorem *before = refinement->theorem;
  refinement->theorem = rule_discharge(before, obligation, most);
  return refinement->theorem != before;
}

static void try_obligation(Refinement *refinement, const Obligation *obligation) {
  const Claim *claim = obligation->claim;
  const Theorem *before = refinement->theorem;
  switch (claim->kind) {
  case CLAIM_DEFINED: /* What is not plain waits for the end, and for the facts of later loops. */
  case CLAIM_ENDS:
    discharge(refinement, obligation, TRY_SYNTAX);
    break;
  case CLAIM_INVARIANT:
    if (!discharge(refinement, obligation, TRY_WIDELY))
      VECTOR_PUSH(refinement->failed_candidates, {claim->loop, .invariant = claim->subject});
    break;
  case CLAIM_LEMMA:
    if (!discharge(refinement, obligation, TRY_WIDELY))
      VECTOR_PUSH(refinement->failed_candidates, {claim->loop, .lemma = claim->subject});
    break;
  case CLAIM_POSITION:
    if (!discharge(refinement, obligation, TRY_EVERYTHING))
      VECTOR_PUSH(refinement->failed_candidates,
                  {claim->loop, claim->side, .position = claim->subject});
    break;
  case CLAIM_LOCKSTEP:
    if (!discharge(refinement, obligation, TRY_EVERYTHING))
      refinement_fail(refinement, "the loops may not run in lockstep", claim->formula);
    break;
  case CLAIM_BASE:
    if (!discharge(refinement, obligation, TRY_EVERYTHING))
      refinement_fail(refinement, "the final states may differ", claim->formula);
    break;
  default: /* The others arise only once they are known to hold. */
    if (!discharge(refinement, obligation, TRY_SYNTAX) &&
        !discharge(refinement, obligation, TRY_EVERYTHING))
      refinement_fail(refinement, "an obligation fails that was seen to hold", claim->formula);
  }
  if (refinement->theorem != before || claim->kind == CLAIM_ENDS)
    return;
  if (claim->kind == CLAIM_DEFINED)
    table_put(&refinement->arisen_at, claim, NULL,
              refinement->executors[RIGHT].current.configuration);
  else
    refinement_note(refinement, claim->kind,
                    claim->kind > CLAIM_EQUAL ? refinement->cuts[claim->loop].heads[RIGHT] : NULL);
}

static void note_claims(Refinement *refinement, const List *claims, const List *known) {
  unsigned first = refinement->assumptions.count;
  for (; claims != known; claims = claims->next) {
    const Claim *claim = claims->item;
    if (claim->kind == CLAIM_REQUIRED)
      VECTOR_PUSH(refinement->assumptions, {claim->path, claim->scope, claim->formula});
    if (claim->kind == CLAIM_LEMMA)
      table_put(&refinement->cuts[claim->loop].used, claim->subject, NULL, claim);
  }
  Assumption *items = refinement->assumptions.items;
  for (unsigned last = refinement->assumptions.count; first + 1 < last; first++) {
    Assumption other = items[--last];
    items[last] = items[first];
    items[first] = other;
  }
}

/* A dry run establishes no loop, and goes on whatever the order is. */
static void note_flaws(Refinement *refinement, const List *known) {
  ItemVector flaws = list_since(theorem_flaws(refinement->theorem), known, NULL);
  VECTOR_EACH (item, flaws) {
    const Flaw *flaw = *item;
    if (!refinement->dry_run || !flaw->is_about_order)
      refinement_fail(refinement, flaw->reason, flaw->subject);
  }
  VECTOR_FREE(flaws);
}

void refinement_apply(Refinement *refinement, const Theorem *next) {
  const Theorem *before = refinement->theorem;
  refinement->theorem = next;
  if (theorem_flaws(next))
    note_flaws(refinement, before ? theorem_flaws(before) : NULL);
  note_claims(refinement, theorem_claims(next), before ? theorem_claims(before) : NULL);
  if (refinement->dry_run)
    return;
  const List *seen = theorem_obligations(next);
  while (seen && ((const Obligation *)seen->item)->number > refinement->obligations)
    seen = seen->next;
  ItemVector fresh = list_since(theorem_obligations(next), seen, NULL);
  VECTOR_EACH (item, fresh) {
    const Obligation *obligation = *item;
    refinement->obligations = obligation->number;
    if (!refinement->failure)
      try_obligation(refinement, obligation);
  }
  VECTOR_FREE(fresh);
}

bool refinement_apply_measure(Refinement *refinement, const CutPoint *cut,
                              const Theorem *(*rule)(const Theorem *, unsigned, Term *)) {
  const Theorem *before = refinement->theorem;
  VECTOR_EACH (measure, cut->loop->measures) {
    const Theorem *next = rule(before, cut->number, *measure);
    if (theorem_flaws(next) != theorem_flaws(before))
      continue;
    if (theorem_obligations(next) != theorem_obligations(before)) {
      const Theorem *owing = next;
      next = rule_discharge(owing, theorem_obligations(owing)->item, TRY_WIDELY);
      if (next == owing)
        continue;
    }
    refinement_apply(refinement, next);
    return true;
  }
  return false;
}
