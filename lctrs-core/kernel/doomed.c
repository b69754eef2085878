/* Doomed. The claim is only about inputs on which the left side's whole run is defined. So what any
   iteration requires may be assumed, if the run is sure to get to that iteration. */
#include "lctrs-core/kernel/sequent.h"

#include "lctrs-core/rewrite/position.h"

/* What arises after a later loop has been entered is about that loop's iterations too. */
static bool is_required_by(const Claim *claim, const Progress *loop) {
  const Branch *entry = loop->entries[LEFT];
  return claim->kind == CLAIM_REQUIRED && (claim->scope & loop->self) &&
         side_condition(claim->scope == (entry->scope | loop->self)) &&
         path_within(claim->path, entry->path);
}

/* `path` lies within `entry`. */
static const Path *instance_of(Terms *terms, const Path *path, const Path *entry, Table *mapping) {
  if (path == entry)
    return entry;
  return path_extend(terms, instance_of(terms, path->parent, entry, mapping),
                     side_formula(terms, rewrite_substitute(terms, path->condition, mapping)));
}

const Theorem *rule_doomed_first(const Theorem *from, unsigned number) {
  Theorem *theorem = sequent_copy(from);
  Terms *terms = from->derivation->terms;
  const Progress *loop = circ_progress(theorem, number);
  if (!loop)
    return theorem;
  sequent_require(theorem, from->loops->established & loop->self,
                  (Flaw){.reason = "a loop is used before it is established"});
  const Branch *entry = loop->entries[LEFT];
  Table first = circ_witnesses(theorem, loop, loop->entries);
  ItemVector claims = list_since(from->claims, NULL, NULL);
  VECTOR_EACH (item, claims) {
    const Claim *claim = *item;
    if (is_required_by(claim, loop))
      sequent_assume(theorem,
                     (Claim){CLAIM_REQUIRED, instance_of(terms, claim->path, entry->path, &first),
                             rewrite_substitute(terms, claim->formula, &first), entry->scope,
                             .subject = claim->subject});
  }
  VECTOR_FREE(claims);
  table_free(&first);
  return theorem;
}

static Scope mentioned_by(const Theorem *theorem, const Claim *claim) {
  Scope all = theorem_mentions(theorem, claim->formula);
  for (const Path *path = claim->path; path; path = path->parent)
    all |= theorem_mentions(theorem, path->condition);
  return all;
}

/* An obligation that is the same in every iteration may be shown in the last. */
const Theorem *rule_doomed_last(const Theorem *from, unsigned number, Term *measure) {
  Theorem *theorem = sequent_copy(from);
  const Progress *loop = circ_progress(theorem, number);
  if (!loop)
    return theorem;
  Flaw flaw = {.reason = "more than the last iteration is left to show"};
  sequent_require(theorem, !circ_nested(loop), flaw);
  LIST_EACH (Obligation, obligation, from->obligations)
    if (obligation->claim->kind == CLAIM_DEFINED)
      sequent_require(theorem, !(mentioned_by(from, obligation->claim) & loop->self), flaw);
  wait_for_end(theorem, loop, measure);
  return theorem;
}

/* Whether the left side of `entries` or `backs` is, as it stands, what the circularity says. */
static bool is_plain(Theorem *theorem, const Progress *loop, const Branch *const *branches) {
  Table witnesses = circ_witnesses(theorem, loop, branches);
  DifferenceVector differences = position_differences(
      theorem->derivation->terms, circ_instance(theorem, loop, LEFT, &witnesses),
      branches[LEFT]->configuration);
  bool has_none = differences.count == 0;
  VECTOR_FREE(differences);
  table_free(&witnesses);
  return has_none;
}

/* This rests on the left side alone and on nothing that the loop owes, so it can help to show that
   the right side keeps step. */
const Theorem *rule_doomed_at(const Theorem *from, unsigned number, Term *condition,
                              Term *iteration, const Claim *requirement) {
  Theorem *theorem = sequent_copy(from);
  Terms *terms = from->derivation->terms;
  const Progress *loop = circ_progress(theorem, number);
  Term *counter = loop ? loop->circularity->counter : NULL;
  if (!counter || !counter->width || !term_same_sort(counter, iteration) || !loop->backs[LEFT])
    return theorem;
  const Branch *entry = loop->entries[LEFT];
  const Path *back = loop->backs[LEFT]->path;
  Term *there = rewrite_replace(terms, requirement->formula, counter, iteration);
  Flaw flaw = {.reason = "a loop is not sure to break a requirement"};
  sequent_require(theorem, !(from->loops->established & loop->self), flaw);
  sequent_require(theorem, !circ_nested(loop), flaw);
  LIST_EACH (Claim, claim, from->claims)
    sequent_require(theorem, claim->kind < CLAIM_DEFINED || !(claim->scope & loop->self), flaw);
  sequent_require(theorem, is_plain(theorem, loop, loop->entries), flaw);
  sequent_require(theorem, is_plain(theorem, loop, loop->backs), flaw);
  sequent_require(theorem, list_has(from->claims, requirement) && is_required_by(requirement, loop),
                  flaw);
  sequent_require(theorem, path_within(back, requirement->path), flaw);
  Scope mentioned = theorem_mentions(from, condition) | theorem_mentions(from, iteration);
  sequent_require(theorem, !(mentioned & loop->self), flaw);
  const Path *early = path_extend(terms, path_extend(terms, entry->path, condition),
                                  compare_at_most(terms, OP_ULT, counter, iteration));
  sequent_owe(theorem, (Claim){CLAIM_AUXILIARY, early, path_beyond(terms, back, entry->path),
                               .scope = entry->scope});
  sequent_owe(theorem, (Claim){CLAIM_AUXILIARY, entry->path, logic_not(terms, there),
                               .scope = entry->scope});
  sequent_assume(theorem, (Claim){CLAIM_DERIVED, entry->path, logic_not(terms, condition),
                                  .scope = entry->scope});
  return theorem;
}
