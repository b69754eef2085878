#include "lctrs-core/solve/trial.h"

bool facts_entail(Facts *facts, const Path *path, Term *goal, Trial most) {
  Terms *terms = facts->solver->terms;
  if (terms_failed(terms))
    return false;
  if (!path || goal == terms->yes || facts_contain(facts, path, goal))
    return true;
  if (goal->op == OP_AND) {
    for (unsigned i = 0; i < goal->arity; i++)
      if (!facts_entail(facts, path, goal->args[i], most))
        return false;
    return true;
  }
  /* The usable facts only grow, so what was proved stays so. */
  const Path *proved = table_get(&facts->proved, goal, NULL);
  if (proved && path_within(path, proved))
    return true;
  if (most == TRY_SYNTAX || solver_exhausted(facts->solver) ||
      !(cases_apply(goal) ? cases_prove(facts, path, goal, most)
                          : trial_prove(facts, path, aim_at(facts, path, goal), TRY_GLANCE, most)))
    return false;
  table_put(&facts->proved, goal, NULL, path);
  return true;
}
