/* Circ for a refinement. A loop's circularity must hold when the two sides first reach its heads,
   and again after each iteration. */
#include "lctrs-core/kernel/sequent.h"

#include "lctrs-core/rewrite/position.h"

#include <assert.h>

static const Progress *find(const Theorem *theorem, unsigned loop) {
  LIST_EACH (Progress, progress, theorem->loops->progress)
    if (progress->number == loop)
      return progress;
  return NULL;
}

const Progress *circ_progress(Theorem *theorem, unsigned loop) {
  const Progress *progress = find(theorem, loop);
  if (!progress)
    sequent_refuse(theorem, "a loop was not entered", NULL);
  return progress;
}

static Progress *advance(Theorem *theorem, Progress progress) {
  Progress *kept = SEQUENT_KEEP(theorem, progress);
  sequent_push(theorem, &sequent_change_loops(theorem)->progress, kept);
  return kept;
}

static bool is_paired(const Progress *loop) {
  return loop->circularity->points[RIGHT] != NULL;
}

Scope circ_nested(const Progress *loop) {
  const Branch *back = loop->backs[LEFT];
  return back ? back->scope & ~(loop->entries[LEFT]->scope | loop->self) : 0;
}

/* What a branch has where a binding puts its value, or NULL. */
static Term *value_at(Theorem *theorem, const Branch *branch, const Binding *binding) {
  Term *value = position_get(branch->configuration, binding->position);
  if (value && term_same_sort(value, binding->value) && sort_is_builtin(value->sort))
    return value;
  sequent_refuse(theorem, "a loop names a position that is missing or has another sort",
                 binding->position);
  return NULL;
}

Table circ_witnesses(Theorem *theorem, const Progress *loop, const Branch *const *branches) {
  Terms *terms = theorem->derivation->terms;
  Table mapping = variables_entry_values(theorem);
  Term *counter = loop->circularity->counter;
  if (counter)
    table_put(&mapping, counter, NULL,
              branches == loop->entries ? term_number(terms, counter->width, 0)
                                        : linear_offset(terms, counter, 1));
  VECTOR_EACH (binding, loop->circularity->bindings) {
    Term *variable = variables_declared_by(theorem, binding);
    if (variable && branches[binding->side])
      table_put(&mapping, variable, NULL, value_at(theorem, branches[binding->side], binding));
  }
  return mapping;
}

Term *circ_instance(Theorem *theorem, const Progress *loop, int side, Table *witnesses) {
  Terms *terms = theorem->derivation->terms;
  Term *instance = loop->entries[side]->configuration;
  VECTOR_EACH (binding, loop->circularity->bindings)
    if (binding->side == side && value_at(theorem, loop->entries[side], binding))
      instance = position_set(terms, instance, binding->position,
                              rewrite_substitute(terms, binding->value, witnesses));
  return instance;
}

static Term *build_head(Theorem *theorem, const Progress *loop, int side) {
  VECTOR_EACH (entry, loop->circularity->entries) {
    Binding bound = {side, entry->value,
                     entry->side == side ? value_at(theorem, loop->entries[side], entry) : NULL};
    if (bound.value)
      sequent_push(theorem, &sequent_change_loops(theorem)->bindings, SEQUENT_KEEP(theorem, bound));
  }
  VECTOR_EACH (binding, loop->circularity->bindings)
    if (binding->side == side)
      variables_require_scope(theorem, loop, binding->value);
  VECTOR_EACH (lemma, loop->circularity->lemmas)
    rewriting_require_lemma(theorem, *lemma);
  Table mapping = variables_entry_values(theorem);
  Term *head = circ_instance(theorem, loop, side, &mapping);
  table_free(&mapping);
  return head;
}

const Theorem *rule_enter(const Theorem *from, unsigned number, const Branch **branch) {
  Theorem *theorem = sequent_copy(from);
  const CircularityVector *all = &from->derivation->query.loops;
  Branch head = **branch;
  int side = head.side;
  assert(number < all->count && number < MAX_LOOPS);
  const Progress *known = side == LEFT ? find(from, number) : circ_progress(theorem, number);
  if (side == RIGHT && !known)
    return theorem;
  sequent_require(theorem, !known || !known->entries[side],
                  (Flaw){"a loop is entered twice", .subject = all->items[number].points[side]});
  Progress *loop = advance(
      theorem,
      known ? *known : (Progress){number, (Scope)1 << number, .circularity = &all->items[number]});
  loop->entries[side] = *branch;
  theorem_take(theorem, *branch);
  if (side == RIGHT)
    sequent_require(theorem, head.path == loop->entries[LEFT]->path,
                    (Flaw){"the loops may not run in lockstep", .is_about_order = true});
  Loops *loops = sequent_change_loops(theorem);
  loops->open |= loop->self;
  loops->iterating[side] |= loop->self;
  head.configuration = build_head(theorem, loop, side);
  head.scope |= side == LEFT ? loop->self : 0;
  head.inside |= loop->self;
  head.is_terminal = false;
  *branch = sequent_add(theorem, head);
  return theorem;
}

/* The branches are an instance of the circularity. */
static void owe_instance(Theorem *theorem, const Progress *loop, const Branch *const *branches,
                         Table *witnesses) {
  Claim claim = {CLAIM_INVARIANT, branches[LEFT]->path, .loop = loop->number};
  VECTOR_EACH (invariant, loop->circularity->invariants) {
    claim.subject = *invariant;
    claim.formula = rewrite_substitute(theorem->derivation->terms, *invariant, witnesses);
    sequent_owe(theorem, claim);
  }
  claim.kind = CLAIM_POSITION;
  for (claim.side = LEFT; claim.side <= is_paired(loop) && loop->entries[claim.side]; claim.side++)
    consequence_owe(theorem, claim, branches[claim.side]->configuration,
                    circ_instance(theorem, loop, claim.side, witnesses));
}

/* Otherwise the claims of this loop might take effect before its obligations. */
static void require_turn(Theorem *theorem, const Progress *loop) {
  sequent_require(theorem, !(loop->entries[LEFT]->scope & ~theorem->loops->established),
                  (Flaw){.reason = "the loops come in a different order"});
}

const Theorem *rule_establish(const Theorem *from, unsigned number) {
  Theorem *theorem = sequent_copy(from);
  const Progress *loop = circ_progress(theorem, number);
  if (!loop)
    return theorem;
  const Branch *entry = loop->entries[LEFT];
  require_turn(theorem, loop);
  sequent_require(theorem, !is_paired(loop) || loop->entries[RIGHT],
                  (Flaw){"a loop has no partner", .subject = loop->circularity->points[LEFT]});
  VECTOR_EACH (invariant, loop->circularity->invariants)
    variables_require_scope(theorem, loop, *invariant);
  Table witnesses = circ_witnesses(theorem, loop, loop->entries);
  owe_instance(theorem, loop, loop->entries, &witnesses);
  table_free(&witnesses);
  VECTOR_EACH (invariant, loop->circularity->invariants)
    sequent_assume(
        theorem, (Claim){CLAIM_DERIVED, entry->path, .formula = theorem_bind(theorem, *invariant)});
  sequent_establish(theorem, loop->self);
  return theorem;
}

const Theorem *rule_return(const Theorem *from, unsigned number, int side, const Branch *back) {
  Theorem *theorem = sequent_copy(from);
  const Progress *known = circ_progress(theorem, number);
  if (!known)
    return theorem;
  sequent_require(theorem, from->loops->iterating[side] & known->self,
                  (Flaw){"a loop is entered twice", .subject = known->circularity->points[side]});
  if (back) {
    theorem_take(theorem, back);
    sequent_require(theorem, back->side == side, (Flaw){.reason = "the sides are mixed"});
    sequent_require(theorem, back->guarded & known->self,
                    (Flaw){.reason = "a side is back at a head without a step from it"});
  }
  advance(theorem, *known)->backs[side] = back;
  sequent_change_loops(theorem)->iterating[side] &= ~known->self;
  return theorem;
}

const Theorem *rule_induct(const Theorem *from, unsigned number, bool widens) {
  Theorem *theorem = sequent_copy(from);
  Terms *terms = from->derivation->terms;
  const Progress *known = circ_progress(theorem, number);
  if (!known)
    return theorem;
  Flaw early = {.reason = "a loop is closed too early"};
  sequent_require(theorem, from->loops->established & known->self, early);
  sequent_require(theorem, !(from->loops->iterating[LEFT] & known->self), early);
  Progress *loop = advance(theorem, *known);
  const Branch *left = loop->backs[LEFT];
  const Branch *right = loop->backs[RIGHT];
  loop->is_inductive = true;
  if (is_paired(loop))
    sequent_change_loops(theorem)->open &= ~loop->self;
  if (!left)
    return theorem;
  if (is_paired(loop))
    sequent_owe(theorem,
                (Claim){CLAIM_LOCKSTEP, left->path,
                        .formula = path_beyond(terms, right ? right->path : NULL, left->path)});
  if (is_paired(loop) && !right)
    return theorem;
  Table witnesses = circ_witnesses(theorem, loop, loop->backs);
  if (widens)
    ghost_widen(theorem, loop, &witnesses);
  owe_instance(theorem, loop, loop->backs, &witnesses);
  table_free(&witnesses);
  return theorem;
}

const Theorem *rule_unreached(const Theorem *from, unsigned number) {
  Theorem *theorem = sequent_copy(from);
  const Progress *loop = circ_progress(theorem, number);
  if (!loop)
    return theorem;
  require_turn(theorem, loop);
  Claim claim = {CLAIM_INFEASIBLE, loop->entries[LEFT]->path, from->derivation->terms->no,
                 .subject = loop->circularity->points[LEFT]};
  sequent_owe(theorem, claim);
  claim.kind = CLAIM_PROVED;
  sequent_assume(theorem, claim);
  sequent_establish(theorem, loop->self);
  sequent_change_loops(theorem)->open &= ~loop->self;
  return theorem;
}
