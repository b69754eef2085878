/* Base, and Circ and Wait for the formulas of a simulation. Each settles the instances of a left
   branch for which the right side reaches an instance of a formula. */
#include "lctrs-core/kernel/sequent.h"

#include "lctrs-core/constrained/subsumption.h"

typedef enum { BY_BASE, BY_CIRC, BY_WAIT } Settling;

/* A constraint under which no rule applies. */
static Term *terminal(const Derivation *derivation, const Branch *branch) {
  Terms *terms = derivation->terms;
  Stepper stepper =
      stepper_new(derivation->solver, derivation->query.languages[branch->side], "end");
  MoveVector moves = {0};
  Term *stuck = stepper_successors(&stepper, branch->configuration, terms->yes, &moves);
  VECTOR_EACH (move, moves)
    stuck = move->rule->free_count ? NULL : stuck;
  VECTOR_FREE(moves);
  stepper_free(&stepper);
  return stuck ? stuck : terms->no;
}

/* The lexicographic order, in which the part that falls is not negative. Having no measure is above
   every measure. */
static Term *descends(Terms *terms, const Term *from, const Term *to) {
  if (!from || !to)
    return term_bool(terms, side_condition(to != NULL));
  if (!term_is_cons(from) || !term_is_cons(to))
    return terms->no;
  Term *a = from->args[0];
  Term *b = to->args[0];
  Term *is_bounded = side_formula(terms, compare_at_most(terms, OP_LESS, term_int(terms, 0), a));
  Term *falls = side_formula(terms, compare_less(terms, OP_LESS, b, a));
  Term *stays = side_formula(terms, logic_equal(terms, a, b));
  return logic_or(terms, logic_and(terms, falls, is_bounded),
                  logic_and(terms, stays, descends(terms, from->args[1], to->args[1])));
}

/* What a rule asks of a pair of branches, for one formula. */
static Term *condition(const Derivation *derivation, Settling by, const Goal *formula,
                       const Branch *left, const Branch *right) {
  Terms *terms = derivation->terms;
  const Query *query = &derivation->query;
  bool is_guarded =
      side_condition(left->has_stepped) ||
      (side_condition(query->kind == QUERY_PARTIAL) && side_condition(right->has_stepped));
  if (by == BY_CIRC && !is_guarded)
    return terms->no;
  Term *measure = NULL;
  Term *all = subsumption(terms, formula, derivation->parameters, left->configuration,
                          right->configuration, &measure);
  if (all != terms->no && by == BY_WAIT)
    return logic_and(terms, all,
                     descends(terms, query->goals.items[derivation->formula].measure, measure));
  if (all != terms->no && by == BY_BASE) {
    all = logic_and(terms, all, side_formula(terms, terminal(derivation, left)));
    all = logic_and(terms, all, side_formula(terms, terminal(derivation, right)));
  }
  return all;
}

static const Theorem *settle(const Theorem *from, const Branch **left, Settling by) {
  Theorem *theorem = sequent_copy(from);
  const Derivation *derivation = from->derivation;
  Terms *terms = derivation->terms;
  Branch rest = **left;
  sequent_require(theorem, derivation->query.kind != QUERY_REFINEMENT,
                  (Flaw){.reason = "a refinement has no formulas to use"});
  Term *any = terms->no;
  VECTOR_EACH (formula, *(by == BY_BASE ? &derivation->query.bases : &derivation->query.goals))
    if (subsumption_possible(formula->sides[LEFT], rest.configuration))
      LIST_EACH (Branch, right, from->branches[RIGHT]) {
        Term *holds = condition(derivation, by, formula, &rest, right);
        if (holds == terms->no)
          continue;
        holds = logic_and(terms, side_formula(terms, path_beyond(terms, right->path, NULL)), holds);
        any = logic_or(terms, any, stepper_choose(&derivation->steppers[RIGHT], holds, 0));
      }
  if (any == terms->no)
    return theorem;
  theorem_take(theorem, *left);
  rest.path =
      path_extend(terms, path_root(terms),
                  logic_and(terms, path_beyond(terms, rest.path, NULL), logic_not(terms, any)));
  *left = sequent_add(theorem, rest);
  return theorem;
}

const Theorem *rule_circ(const Theorem *from, const Branch **left) {
  return settle(from, left, BY_CIRC);
}

const Theorem *rule_wait(const Theorem *from, const Branch **left) {
  return settle(from, left, BY_WAIT);
}

/* With partners, the condition is cut into an obligation for each, which is far easier to show. */
const Theorem *rule_base(const Theorem *from, const Branch **left, const BranchVector *partners) {
  if (!partners)
    return settle(from, left, BY_BASE);
  Theorem *theorem = sequent_copy(from);
  const Derivation *derivation = from->derivation;
  Terms *terms = derivation->terms;
  Branch rest = **left;
  theorem_take(theorem, *left);
  sequent_require(theorem, rest.is_terminal, (Flaw){.reason = "the left side has not ended"});
  sequent_push(theorem, &theorem->ends, *left);
  bool was_forgetful = terms->forgetful;
  terms->forgetful = true;
  Term *covered = terms->no;
  VECTOR_EACH (partner, *partners) {
    const Branch *right = *partner;
    sequent_require(theorem, list_has(from->branches[RIGHT], right),
                    (Flaw){.reason = "a partner is not in the sequent"});
    sequent_require(theorem, right->is_terminal, (Flaw){.reason = "the right side has not ended"});
    Term *shared = side_formula(terms, path_beyond(terms, right->path, rest.path));
    Claim claim = {CLAIM_BASE, path_extend(terms, rest.path, shared),
                   .formula =
                       subsumption_any(terms, &derivation->query.bases, derivation->parameters,
                                       rest.configuration, right->configuration)};
    sequent_owe(theorem, claim);
    claim.kind = CLAIM_PROVED;
    sequent_assume(theorem, claim);
    covered = logic_or(terms, covered, shared);
  }
  terms->forgetful = was_forgetful;
  rest.path = path_extend(terms, rest.path, logic_not(terms, covered));
  *left = sequent_add(theorem, rest);
  return theorem;
}

static bool has_same_measures(const Query *query, const Query *other) {
  bool is_same = query->goals.count == other->goals.count;
  for (unsigned i = 0; is_same && i < query->goals.count; i++)
    is_same = query->goals.items[i].measure == other->goals.items[i].measure;
  return is_same;
}

const Theorem *rule_coinduction(const Theorem *const *theorems, unsigned count) {
  Theorem *theorem = sequent_copy(theorems[0]);
  const Query *query = &theorem->derivation->query;
  Flaw flaw = {.reason = "a formula of G is not derived"};
  sequent_require(theorem, count == query->goals.count, flaw);
  for (unsigned i = 0; i < count; i++) {
    const Theorem *one = theorems[i];
    sequent_require(theorem, one->derivation->formula == i, flaw);
    sequent_require(theorem, theorem_is_derived(one) && !one->obligations, flaw);
    sequent_require(theorem, theorem_is_about(one, query), flaw);
    sequent_require(theorem, has_same_measures(&one->derivation->query, query), flaw);
  }
  theorem->assumes_formulas = false;
  return theorem;
}

const Theorem *rule_equivalence(const Theorem *forwards, const Theorem *backwards) {
  Theorem *theorem = sequent_copy(forwards);
  Query mirror = query_mirror(&theorem->derivation->query);
  mirror.both_ways = false;
  sequent_require(theorem, theorem_conclusion(backwards, &mirror) == CONCLUDES_CLAIM,
                  (Flaw){.reason = "the mirror image is not derived"});
  query_free(&mirror);
  theorem->holds_both_ways = true;
  return theorem;
}
