/* Runs one side from its entry, step by step under the same rules, on the inputs of a model. */
#include "checker/checker.h"

#include "lctrs-core/rewrite/rewrite.h"

#include <string.h>

enum { MAX_REPLAY_STEPS = 200000 };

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
  VECTOR_EACH (successor, derivative->successors)
    if (strcmp(successor->rule->name, "stop") == 0)
      VECTOR_PUSH(ending->stops, successor->configuration);
  VECTOR_EACH (successor, derivative->successors) {
    Term *applies = model_evaluate(model, successor->condition);
    if (applies == terms->no)
      continue;
    if (applies != terms->yes)
      return false;
    for (unsigned i = successor->first_requirement; i < successor->end_requirement; i++) {
      const Requirement *requirement = &derivative->requirements.items[i];
      Term *holds = model_evaluate(model, requirement->condition);
      if (holds == terms->no && !replay_is_taming(requirement->reason)) {
        ending->end = *configuration;
        ending->fault = requirement->reason;
      }
      if (holds != terms->yes)
        return false;
    }
    *configuration = successor->configuration;
    return true;
  }
  ending->end = *configuration;
  return false;
}

static TermVector arguments_in(const Problem *problem, Model *model) {
  TermVector arguments = {0};
  VECTOR_EACH (argument, problem->arguments)
    VECTOR_PUSH(arguments, model_evaluate(model, *argument));
  return arguments;
}

Replay replay_run(const Problem *problem, Model *model, int side, unsigned step_limit) {
  Terms *terms = problem->checker->terms;
  Derivative derivative = {
      .language = problem->checker->language, .labelled = concrete, .context = model};
  TermVector arguments = arguments_in(problem, model);
  Term *configuration = problem_start(
      problem, side, side == LEFT ? MODE_REFUTING_BEFORE : MODE_REFUTING_AFTER, arguments.items);
  Replay ending = {0};
  const Term *earlier = NULL;
  for (; ending.steps < step_limit; ending.steps++) {
    /* Brent's method: a configuration that comes back will do so for ever. */
    if (configuration == earlier) {
      ending.end = configuration;
      ending.is_endless = true;
      break;
    }
    if ((ending.steps & (ending.steps - 1)) == 0)
      earlier = configuration;
    derivative_compute(terms, &derivative, configuration, false);
    if (derivative.blocker || !take_step(model, &derivative, &configuration, &ending))
      break;
  }
  derivative_free(&derivative);
  VECTOR_FREE(arguments);
  ending.end = terms_failed(terms) ? NULL : ending.end;
  return ending;
}

json_t *replay_judge(const Problem *problem, Model *model) {
  Terms *terms = problem->checker->terms;
  Replay replays[SIDES];
  for (int side = LEFT; side < SIDES; side++) {
    replays[side] = replay_run(problem, model, side, MAX_REPLAY_STEPS);
    VECTOR_FREE(replays[side].stops);
  }
  if (!replays[LEFT].end || replays[LEFT].fault || replays[LEFT].is_endless || !replays[RIGHT].end)
    return NULL;
  Term *ends[] = {replays[LEFT].end, replays[RIGHT].end};
  const Term *fault = replays[RIGHT].fault;
  if (fault ? problem_apply(problem, "ends_for_good", 1, ends) != terms->yes
            : model_evaluate(model, problem_apply(problem, "ends_agree", 2, ends)) != terms->no)
    return NULL;
  json_t *outcome = fault ? verdict_outcome(VERDICT_INTRODUCES_UB, fault->name)
                          : verdict_outcome(VERDICT_MISCOMPILED, "the two sides end differently");
  TermVector arguments = arguments_in(problem, model);
  json_object_set_new(outcome, "counterexample",
                      describe_counterexample(problem, model, arguments.items, replays));
  VECTOR_FREE(arguments);
  return outcome;
}
