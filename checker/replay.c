/* Runs one side from its entry, step by step under the same rules, on the inputs of a model. */
#include "checker/checker.h"

#include "lctrs-core/rewrite/rewrite.h"

#include <string.h>

enum { MAX_REPLAY_STEPS = 100000 };

bool replay_is_taming(const Term *reason) {
  return reason->op != OP_ID || strcmp(reason->name, "untame") == 0;
}

static Term *concrete(void *model, Term *label, Term *value) {
  (void)label;
  return model_evaluate(model, value);
}

/* Returns whether the run can go on. If not, sets *ending unless the run is inconclusive. */
static bool take_step(Model *model, const Derivative *derivative, Term **configuration,
                      Replay *ending) {
  Terms *terms = model->solver->terms;
  VECTOR_EACH (successor, derivative->successors) {
    Term *applies = model_evaluate(model, successor->condition);
    if (applies == terms->no)
      continue;
    if (applies != terms->yes)
      return false;
    for (unsigned i = successor->first_requirement; i < successor->end_requirement; i++) {
      const Requirement *requirement = &derivative->requirements.items[i];
      Term *holds = model_evaluate(model, requirement->condition);
      if (holds == terms->no && !replay_is_taming(requirement->reason))
        *ending = (Replay){*configuration, requirement->reason};
      if (holds != terms->yes)
        return false;
    }
    *configuration = successor->configuration;
    return true;
  }
  ending->end = *configuration;
  return false;
}

Replay replay_run(const Problem *problem, Model *model, int side, Term *const *arguments) {
  Terms *terms = problem->checker->terms;
  Derivative derivative = {
      .language = problem->checker->language, .labelled = concrete, .context = model};
  Term *configuration = problem_start(
      problem, side, side == LEFT ? MODE_REFUTING_BEFORE : MODE_REFUTING_AFTER, arguments);
  Replay ending = {0};
  for (unsigned steps = 0; steps < MAX_REPLAY_STEPS; steps++) {
    derivative_compute(terms, &derivative, configuration, false);
    if (derivative.blocker || !take_step(model, &derivative, &configuration, &ending))
      break;
  }
  derivative_free(&derivative);
  return terms_failed(terms) ? (Replay){0} : ending;
}
