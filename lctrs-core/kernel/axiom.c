/* Axiom, and the one place where an obligation is put to entailment. */
#include "lctrs-core/kernel/sequent.h"

#include "lctrs-core/entail/nonlinear.h"

const Theorem *rule_axiom(const Theorem *from, const Branch *left) {
  Theorem *theorem = sequent_copy(from);
  theorem_take(theorem, left);
  sequent_owe(theorem,
              (Claim){CLAIM_INFEASIBLE, left->path, .formula = from->derivation->terms->no});
  return theorem;
}

/* Makes the context hold exactly these hypotheses. Mostly that only adds the newest. */
static Context *context_of(Derivation *derivation, const List *hypotheses) {
  Context *context = &derivation->context;
  if (hypotheses == derivation->indexed)
    return context;
  bool extends = false;
  ItemVector added = list_since(hypotheses, derivation->indexed, &extends);
  if (!side_condition(extends)) {
    context_free(context);
    *context = (Context){.solver = context->solver, .effort = context->effort};
  }
  VECTOR_EACH (item, added) {
    const Claim *claim = *item;
    context_add(context, claim->path, claim->formula);
    if (claim->kind != CLAIM_PROVED)
      context_forget_failures(context);
  }
  VECTOR_FREE(added);
  derivation->indexed = hypotheses;
  return context;
}

/* A simulation has no hypotheses, and its constraints go to the solver whole. */
static bool entails(Derivation *derivation, const List *hypotheses, const Path *path, Term *formula,
                    AbstractionLevel most) {
  Terms *terms = derivation->terms;
  if (derivation->query.kind == QUERY_REFINEMENT)
    return context_entail(context_of(derivation, hypotheses), path, formula, most);
  Term *counterexample =
      logic_and(terms, path_beyond(terms, path, NULL), logic_not(terms, formula));
  return (most == TRY_EVERYTHING ? nonlinear_check_exactly : nonlinear_check)(
             derivation->solver, counterexample, false) == SMT_UNSATISFIABLE;
}

/* No hypothesis rests on the right side's being defined, so that may be shown from later ones. */
const Theorem *rule_discharge(const Theorem *from, const Obligation *obligation,
                              AbstractionLevel most) {
  const Claim *claim = obligation->claim;
  const List *hypotheses =
      side_condition(claim->kind == CLAIM_DEFINED) ? from->hypotheses : obligation->hypotheses;
  if (!side_condition(entails(from->derivation, hypotheses, claim->path, claim->formula, most)))
    return from;
  Theorem *theorem = sequent_copy(from);
  list_remove(&from->derivation->arena, &theorem->obligations, obligation);
  return theorem;
}

bool theorem_entails(const Theorem *theorem, const Path *path, Term *formula,
                     AbstractionLevel most) {
  return entails(theorem->derivation, theorem->hypotheses, path, formula, most);
}

void theorem_set_effort(const Theorem *theorem, unsigned effort) {
  theorem->derivation->context.effort = effort;
}
