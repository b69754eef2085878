/* Claims take effect in the order in which they were made, each once its scope is established. An
   obligation keeps the hypotheses that were in effect before it, so nothing justifies itself. */
#include "lctrs-core/kernel/sequent.h"

Theorem *sequent_copy(const Theorem *from) {
  return SEQUENT_KEEP(from, *from);
}

Loops *sequent_change_loops(Theorem *theorem) {
  Loops *loops = SEQUENT_KEEP(theorem, *theorem->loops);
  theorem->loops = loops;
  return loops;
}

void sequent_push(Theorem *theorem, const List **list, const void *item) {
  *list = list_add(&theorem->derivation->arena, *list, item);
}

bool(sequent_require)(Theorem *theorem, bool condition, Flaw flaw) {
  if (!condition)
    sequent_push(theorem, &theorem->flaws, SEQUENT_KEEP(theorem, flaw));
  return condition;
}

void sequent_refuse(Theorem *theorem, const char *reason, Term *subject) {
  (sequent_require)(theorem, false, (Flaw){reason, subject, false});
}

static void take_effect(Theorem *theorem, const Claim *claim) {
  if (claim->kind < CLAIM_DEFINED) {
    sequent_push(theorem, &theorem->hypotheses, claim);
    return;
  }
  Obligation obligation = {claim, theorem->hypotheses, ++theorem->derivation->obligations};
  sequent_push(theorem, &theorem->obligations, SEQUENT_KEEP(theorem, obligation));
}

static bool is_in_effect(const Theorem *theorem, const Claim *claim) {
  return !(claim->scope & ~theorem->loops->established);
}

void sequent_assume(Theorem *theorem, Claim claim) {
  if (!claim.path || claim.formula == theorem->derivation->terms->yes)
    return;
  const Claim *kept = SEQUENT_KEEP(theorem, claim);
  sequent_push(theorem, &theorem->claims, kept);
  if (kept->kind < CLAIM_DEFINED ? side_condition(is_in_effect(theorem, kept))
                                 : is_in_effect(theorem, kept))
    take_effect(theorem, kept);
}

void(sequent_owe)(Theorem *theorem, Claim claim) {
  sequent_assume(theorem, claim);
}

void sequent_establish(Theorem *theorem, Scope loop) {
  loop &= ~theorem->loops->established;
  sequent_change_loops(theorem)->established |= loop;
  ItemVector claims = list_since(theorem->claims, NULL, NULL);
  VECTOR_EACH (item, claims) {
    const Claim *claim = *item;
    if ((claim->scope & loop) && side_condition(is_in_effect(theorem, claim)))
      take_effect(theorem, claim);
  }
  VECTOR_FREE(claims);
}

const Branch *sequent_add(Theorem *theorem, Branch branch) {
  if (!branch.path)
    return NULL;
  const Branch *kept = SEQUENT_KEEP(theorem, branch);
  sequent_push(theorem, &theorem->branches[branch.side], kept);
  return kept;
}
