/* Consequence: splits a branch into cases, or puts for it one that has the same instances. */
#include "lctrs-core/kernel/sequent.h"

#include "lctrs-core/rewrite/position.h"
#include "lctrs-core/theory/memory.h"

const Theorem *rule_cut(const Theorem *from, const Path *path, Term *formula) {
  Theorem *theorem = sequent_copy(from);
  sequent_owe(theorem, (Claim){CLAIM_AUXILIARY, path, .formula = formula});
  sequent_assume(theorem, (Claim){CLAIM_PROVED, path, .formula = formula});
  return theorem;
}

static const Branch *add_case(Theorem *theorem, Branch branch, Term *condition) {
  TermVector parts = {0};
  logic_conjuncts(condition, &parts);
  VECTOR_EACH (part, parts)
    branch.path = path_extend(theorem->derivation->terms, branch.path, *part);
  VECTOR_FREE(parts);
  return sequent_add(theorem, branch);
}

/* A case on the variables of a loop that is yet to come would narrow the iterations that they stand
   for. */
const Theorem *rule_split(const Theorem *from, const Branch **branch, Term *condition,
                          const Branch **rest) {
  Theorem *theorem = sequent_copy(from);
  Branch whole = **branch;
  Scope known = whole.side == LEFT ? whole.scope : from->loops->established;
  theorem_take(theorem, *branch);
  sequent_require(theorem, !(theorem_mentions(from, condition) & ~known),
                  (Flaw){"a loop uses a variable outside its scope", condition, true});
  *rest = add_case(theorem, whole, logic_not(from->derivation->terms, condition));
  *branch = add_case(theorem, whole, condition);
  return theorem;
}

const Theorem *rule_narrow(const Theorem *from, const Branch **right, const Path *path,
                           bool is_equivalent) {
  Theorem *theorem = sequent_copy(from);
  Terms *terms = from->derivation->terms;
  Branch narrowed = **right;
  const Path *old = narrowed.path;
  theorem_take(theorem, *right);
  sequent_require(theorem, narrowed.side == RIGHT, (Flaw){.reason = "a left branch is narrowed"});
  Claim claim = {CLAIM_LOCKSTEP, path, .formula = path_beyond(terms, old, path)};
  if (is_equivalent)
    claim = (Claim){CLAIM_EQUAL, path_common(path, old),
                    .formula = logic_equal(terms, path_beyond(terms, path, old), claim.formula)};
  sequent_owe(theorem, claim);
  narrowed.path = path;
  *right = sequent_add(theorem, narrowed);
  return theorem;
}

Term *consequence_covers(Terms *terms, Term *a, Term *b) {
  Term *equal = logic_equal(terms, a, b);
  if (a->sort->kind != SORT_MEMORY || b->sort->kind != SORT_MEMORY)
    return equal;
  return logic_and(terms, equal, side_formula(terms, memory_laxer(terms, a, b)));
}

void consequence_owe(Theorem *theorem, Claim claim, Term *old, Term *new) {
  Terms *terms = theorem->derivation->terms;
  DifferenceVector differences = position_differences(terms, new, old);
  VECTOR_EACH (difference, differences) {
    claim.subject = difference->position;
    claim.formula = !difference->b       ? side_formula(terms, terms->no)
                    : claim.side == LEFT ? consequence_covers(terms, difference->b, difference->a)
                                         : consequence_covers(terms, difference->a, difference->b);
    sequent_owe(theorem, claim);
  }
  VECTOR_FREE(differences);
}

const Theorem *rule_replace(const Theorem *from, const Branch **branch, Term *configuration) {
  Theorem *theorem = sequent_copy(from);
  Branch replaced = **branch;
  theorem_take(theorem, *branch);
  theorem_require_refinement(theorem);
  if (!side_condition(configuration == replaced.configuration))
    consequence_owe(
        theorem,
        (Claim){CLAIM_EQUAL, replaced.path, .scope = replaced.scope, .side = replaced.side},
        replaced.configuration, configuration);
  replaced.configuration = configuration;
  *branch = sequent_add(theorem, replaced);
  return theorem;
}

const Theorem *rule_decide_tests(const Theorem *from, const Branch **branch, const Path *since) {
  Theorem *theorem = sequent_copy(from);
  Terms *terms = from->derivation->terms;
  Branch decided = **branch;
  TermVector tests = {0};
  Table outcomes = {0};
  theorem_take(theorem, *branch);
  logic_conjuncts(path_beyond(terms, decided.path, since), &tests);
  VECTOR_EACH (test, tests) {
    bool is_negated = (*test)->op == OP_NOT;
    table_put(&outcomes, is_negated ? (*test)->args[0] : *test, NULL,
              term_bool(terms, !is_negated));
  }
  decided.configuration = rewrite_substitute(terms, decided.configuration, &outcomes);
  table_free(&outcomes);
  VECTOR_FREE(tests);
  *branch = sequent_add(theorem, decided);
  return theorem;
}
