#include "checker/refute/unrolled.h"

#include "checker/replay/replay.h"
#include "lctrs-core/theory/theory.h"

Term *unrolled_takes(Unrolled *runs, const Path *path) {
  Term *formula = path->parent ? table_get(&runs->formulas, path, NULL) : path->condition;
  if (!formula) {
    formula = logic_and(runs->executor.terms, unrolled_takes(runs, path->parent), path->condition);
    table_put(&runs->formulas, path, NULL, formula);
  }
  return formula;
}

static void require(Executor *executor, const State *state, Requirement requirement) {
  Unrolled *runs = executor->context;
  Terms *terms = executor->terms;
  Term *holds = logic_implies(terms, unrolled_takes(runs, state->path), requirement.condition);
  /* What comes after undefined behaviour need not be admissible. */
  if (replay_is_restriction(requirement.reason))
    runs->admissible =
        logic_and(terms, runs->admissible, logic_implies(terms, runs->defined, holds));
  else
    runs->defined = logic_and(terms, runs->defined, holds);
}

bool unrolled_run(Unrolled *runs, Terms *terms, Unrolling unrolling) {
  *runs = (Unrolled){.admissible = terms->yes,
                     .defined = terms->yes,
                     .executor = {.terms = terms,
                                  .language = unrolling.language,
                                  .step_limit = unrolling.step_limit,
                                  .bound = unrolling.iterations,
                                  .truncate = true,
                                  .context = runs,
                                  .require = require}};
  return executor_run(&runs->executor, (State){.configuration = unrolling.start}, unrolling.order);
}

void unrolled_free(Unrolled *runs) {
  executor_free(&runs->executor);
  table_free(&runs->formulas);
}
