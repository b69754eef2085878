/* Runs one side from its entry, step by step under the same rules, on the inputs of a model. */
#include "checker/replay/replay.h"

#include "checker/program/code.h"
#include "checker/program/inline.h"
#include "checker/program/step.h"
#include "checker/replay/naming.h"
#include "lctrs-core/theory/memory.h"

#include <string.h>

bool replay_is_restriction(const Term *reason) {
  return reason->op != OP_ID || strcmp(reason->name, "untame") == 0;
}

bool replay_is_stop(const Successor *successor) {
  return strcmp(successor->rule->name, "stop") == 0;
}

bool replay_is_going_on(const Term *input) {
  return input->op == OP_UNINTERPRETED && strcmp(input->symbol->name, "continues") == 0;
}

Term *replay_start(const Problem *problem, int side, Term *const *arguments) {
  return problem_start(problem, side, side == LEFT ? MODE_REFUTING_BEFORE : MODE_REFUTING_AFTER,
                       arguments);
}

Term *replay_admits_argument(const Problem *problem, unsigned index) {
  Terms *terms = problem->checker->terms;
  const Parameter *parameter = &problem->pair->parameters.items[index];
  if (parameter->kind != KIND_POINTER)
    return terms->yes;
  Term *args[] = {problem->arguments.items[index], term_int(terms, index),
                  term_int(terms, parameter->stride)};
  Term *alone = problem_apply(problem, "tame_argument", 2, args);
  args[1] = term_int(terms, parameter->like);
  if (!parameter->may_overlap || parameter->like >= index)
    return alone;
  Term *is_there = logic_equal(terms, problem->arguments.items[parameter->like],
                               problem_apply(problem, "argument_start", 1, args + 1));
  return logic_or(terms, alone,
                  logic_and(terms, problem_apply(problem, "near_argument", 3, args), is_there));
}

bool replay_has_value(const Term *values) {
  return term_is_cons(values) && code_is(values->args[0], "value");
}

Term *replay_ending(const Replay *replay) {
  Term *code = replay->end->args[0];
  return !replay->fault && term_is_cons(code) && strcmp(code->args[0]->symbol->name, "ended") == 0
             ? code->args[0]
             : NULL;
}

static Term *concrete(void *model, Term *label, Term *value) {
  (void)label;
  return model_evaluate(model, value);
}

static Term *decide(void *model, Term *condition) {
  return model_evaluate(model, condition);
}

/* Returns whether the run can go on. If not, sets *ending unless the run is inconclusive. */
static bool take_step(Model *model, const Derivative *derivative, Term **configuration,
                      Replay *ending) {
  Terms *terms = model->terms;
  ConcreteStep next = step_choose(terms, derivative, decide, model);
  if (next.taken) {
    if (strcmp(next.taken->rule->name, "go_on") == 0)
      ending->events = term_cons(terms, (*configuration)->args[0]->args[0], ending->events);
    *configuration = next.taken->configuration;
    return true;
  }
  if (!next.undecided && !(next.broken && replay_is_restriction(next.broken->reason))) {
    ending->end = *configuration;
    ending->fault = next.broken ? next.broken->reason : NULL;
  }
  return false;
}

/* Counts the iterations of each loop that has a bound, as a run enters one block after another. */
typedef struct {
  const Pair *pair;
  int64_t *iterations;
  const char *block;
} LoopCounter;

static bool passes_bound(LoopCounter *loop_counter, const Term *configuration) {
  const Term *code = configuration->args[0];
  if (!term_is_cons(code) || !code_is(code->args[0], "enter"))
    return false;
  const char *previous = loop_counter->block;
  loop_counter->block = code->args[0]->args[0]->name;
  for (unsigned i = 0; i < loop_counter->pair->bounds.count; i++) {
    const LoopBound *bound = &loop_counter->pair->bounds.items[i];
    if (strcmp(loop_counter->block, bound->head) != 0)
      continue;
    loop_counter->iterations[i] =
        strcmp(previous, bound->latch) == 0 ? loop_counter->iterations[i] + 1 : 0;
    return loop_counter->iterations[i] > bound->iterations;
  }
  return false;
}

Replay replay_run(const Problem *problem, Model *model, int side, unsigned step_limit) {
  Terms *terms = problem->checker->terms;
  Derivative derivative = {
      .language = problem->checker->language, .labelled = concrete, .context = model};
  TermVector arguments = {0};
  VECTOR_EACH (argument, problem->arguments)
    VECTOR_PUSH(arguments, model_evaluate(model, *argument));
  Term *configuration = replay_start(problem, side, arguments.items);
  Replay ending = {.events = terms->nil};
  LoopCounter loop_counter = {problem->pair, xcalloc(problem->pair->bounds.count, sizeof(int64_t)),
                              ""};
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
    ending.passes_bound |= passes_bound(&loop_counter, configuration);
    derivative_compute(terms, &derivative, configuration, false);
    if (derivative.blocker || !take_step(model, &derivative, &configuration, &ending))
      break;
  }
  derivative_free(&derivative);
  free(loop_counter.iterations);
  ending.block = loop_counter.block;
  VECTOR_FREE(arguments);
  ending.end = terms_failed(terms) ? NULL : ending.end;
  return ending;
}

/* Whether two values differ, and may yet stand for the same thing laid out in two ways. */
static bool are_moved(const Problem *problem, Model *model, Term *left, Term *right) {
  left = model_evaluate(model, left);
  right = model_evaluate(model, right);
  if (left == right || !term_is_small(left) || !term_is_small(right))
    return false;
  Placement mine = naming_placement(problem, left->value);
  Placement theirs = naming_placement(problem, right->value);
  return mine != PLACED_ELSEWHERE && theirs != PLACED_ELSEWHERE &&
         (mine == PLACED_FREELY || theirs == PLACED_FREELY);
}

static bool shows_move(const Problem *problem, Model *model, const Replay *replays) {
  Terms *terms = problem->checker->terms;
  const Term *left = replay_ending(&replays[LEFT]);
  const Term *right = replay_ending(&replays[RIGHT]);
  if (!left || !right || !problem->pair->may_move_objects)
    return false;
  for (const Term *mine = left->args[1], *theirs = right->args[1];
       replay_has_value(mine) && replay_has_value(theirs);
       mine = mine->args[1], theirs = theirs->args[1])
    if (are_moved(problem, model, mine->args[0]->args[0], theirs->args[0]->args[0]))
      return true;
  Term *skolem_address = model_evaluate(model, problem_apply(problem, "probe", 0, NULL));
  for (int64_t back = 0; back < 8; back++) {
    Term *start = linear_offset(terms, skolem_address, -back);
    if (are_moved(problem, model, memory_load(terms, left->args[2]->args[0], start, 8),
                  memory_load(terms, right->args[2]->args[0], start, 8)))
      return true;
  }
  return false;
}

/* A loop that is stopped at a volatile access may be on its way to undefined behaviour, and so a
   compiler may leave it early. */
static bool may_be_doomed(const Problem *problem, Term *const *ends) {
  const Term *yes = problem->checker->terms->yes;
  return problem_apply(problem, "ends_for_good", 1, &ends[LEFT]) == problem->checker->terms->no &&
         problem_apply(problem, "ends_for_good", 1, &ends[RIGHT]) == yes &&
         code_loops(problem, problem_blocks(problem, LEFT)) > 0;
}

const Counterexample *replay_judge(const Problem *problem, Model *model, unsigned step_limit) {
  Terms *terms = problem->checker->terms;
  for (unsigned i = 0; i < problem->arguments.count; i++)
    if (model_evaluate(model, replay_admits_argument(problem, i)) != terms->yes)
      return NULL;
  Replay replays[SIDES] = {replay_run(problem, model, LEFT, step_limit)};
  if (!replays[LEFT].end || replays[LEFT].fault ||
      (replays[LEFT].is_endless && !problem->pair->may_spin))
    return NULL;
  replays[RIGHT] = replay_run(problem, model, RIGHT, step_limit);
  if (!replays[RIGHT].end || (replays[LEFT].is_endless && !replay_ending(&replays[RIGHT])))
    return NULL;
  unsigned input_count = model->inputs.count / 2;
  Term *ends[] = {replays[LEFT].end, replays[RIGHT].end};
  const Term *fault = replays[RIGHT].fault;
  if (fault ? problem_apply(problem, "ends_for_good", 1, ends) != terms->yes ||
                  (problem->pair->has_stale_bodies && inline_is_copy(replays[RIGHT].block))
            : model_evaluate(model, problem_apply(problem, "ends_agree", 2, ends)) != terms->no ||
                  shows_move(problem, model, replays))
    return NULL;
  if (!replays[LEFT].is_endless && may_be_doomed(problem, ends))
    return NULL;
  if (!admission_allows(problem, model, input_count, &replays[LEFT]))
    return NULL;
  return explain_counterexample(problem, model, input_count, replays);
}
