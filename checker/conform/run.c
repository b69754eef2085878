#include "checker/conform/run.h"

#include "lctrs-core/rewrite/rewrite.h"
#include "lctrs-core/syntax/print.h"
#include "lctrs-core/theory/theory.h"

#include <string.h>

/* A term takes some 120 bytes, and none is freed during a run. */
enum { MAX_TERMS = 12000000, SHOWN_SYMBOLS = 12 };

static RunEnd stop(Run *run, RunEnd end, const char *why, Term *about) {
  char *text = about ? print_to_string(about, SHOWN_SYMBOLS) : NULL;
  snprintf(run->detail, sizeof run->detail, "%s%s%.200s%s%s", why, text ? ": " : "",
           text ? text : "", run->block ? ", in " : "", run->block ? run->block->name : "");
  for (char *at = run->detail; (at = strpbrk(at, "\t\n"));)
    *at = ' ';
  free(text);
  return end;
}

/* The innermost part of a term that has no value. */
static Term *culprit_in(Term *term, Table *seen) {
  if (term_is_literal(term) || table_get(seen, term, NULL))
    return NULL;
  table_put(seen, term, NULL, term);
  for (unsigned i = 0; i < term->arity; i++) {
    Term *culprit = culprit_in(term->args[i], seen);
    if (culprit)
      return culprit;
  }
  return term->op == OP_UNINTERPRETED || term->op == OP_FLOAT ? term : NULL;
}

static RunEnd stop_for_value(Run *run, Term *term) {
  Table seen = {0};
  Term *culprit = culprit_in(term, &seen);
  table_free(&seen);
  return stop(run, RUN_UNFINISHED, "no value", culprit ? culprit : term);
}

/* The linker leaves a call as an event unless it names its callee. Here the address is known. */
static Term *with_callee(const Run *run, Term *configuration) {
  const Program *program = run->world->program;
  const Problem *problem = program->problem;
  Terms *terms = run->world->terms;
  Term *const *parts = configuration->args;
  Term *call = parts[0]->args[0];
  Term *callee = CODE(problem, "eval", call->args[CODE_ARGUMENTS]->args[0],
                      CODE(problem, "machine", parts[1], parts[2], parts[3]));
  const char *object = code_is(callee, "got") ? program_object_at(program, callee->args[0]) : NULL;
  Term *routine = object ? program_routine(program, object) : NULL;
  if (!routine)
    return configuration;
  Term *site = CODE(problem, "site", term_int(terms, 0), terms->no, call,
                    code_constant(problem, "unreachable"));
  Term *code = term_cons(terms, CODE(problem, "invoke", site, routine), parts[0]->args[1]);
  return CODE(problem, "<5>", code, parts[1], parts[2], parts[3], parts[4]);
}

/* At a `push`: puts the arguments that have no parameter where va_arg finds them. */
static Term *with_further_arguments(Run *run, Term *configuration) {
  Terms *terms = run->world->terms;
  Term *const *parts = configuration->args;
  Term *const *push = parts[0]->args[0]->args;
  uint64_t depth = map_find(parts[3], term_id(terms, "depth"))->value;
  run->variadic_depth = run->variadic_depth > depth ? 0 : run->variadic_depth;
  Term *expressions = push[0]->args[2]->args[CODE_ARGUMENTS]->args[1];
  Term *values = push[2];
  CODE_EACH (rest, map_find(parts[2], push[1])->args[1])
    if (term_is_cons(values)) {
      values = values->args[1];
      expressions = expressions->args[1];
    }
  if (!term_is_cons(values))
    return configuration;
  if (run->variadic_depth)
    world_give_up(run->world, "no model of nested variable arguments");
  run->variadic_depth = depth + 1;
  Term *key = term_id(terms, "shared");
  Term *shared = variadic_pass(run->world, map_find(parts[3], key), expressions, values);
  return CODE(run->world->program->problem, "<5>", parts[0], parts[1], parts[2],
              map_update(terms, parts[3], key, shared), parts[4]);
}

/* Gives the next configuration, or NULL and how the run ends. */
static Term *step(Run *run, Derivative *derivative, Term *configuration, RunEnd *end) {
  Terms *terms = run->world->terms;
  derivative_compute(terms, derivative, configuration, false);
  VECTOR_EACH (successor, derivative->successors) {
    Term *truth = oracle_decide(run->world, successor->condition);
    if (truth == terms->no)
      continue;
    const Requirement *requirement = derivative->requirements.items + successor->first_requirement;
    const Requirement *last = derivative->requirements.items + successor->end_requirement;
    for (; truth == terms->yes && requirement < last; requirement++)
      truth = oracle_decide(run->world, requirement->condition);
    if (terms_failed(terms))
      break;
    if (truth == terms->yes)
      return successor->configuration;
    *end = truth == terms->no ? stop(run, RUN_UNDEFINED, "undefined", requirement[-1].reason)
                              : stop_for_value(run, truth);
    return NULL;
  }
  if (*run->world->ignorance)
    *end = stop(run, RUN_UNFINISHED, run->world->ignorance, NULL);
  else if (terms_failed(terms))
    *end = stop(run, RUN_UNDEFINED, terms->failure, configuration->args[0]->args[0]);
  else if (derivative->blocker)
    *end = stop_for_value(run, derivative->blocker);
  else
    *end = stop(run, RUN_UNDEFINED, "no rule applies", configuration->args[0]->args[0]);
  return NULL;
}

/* Whether the world has ended the run, or cannot take it further. */
static bool is_over(Run *run, RunEnd *end) {
  const World *world = run->world;
  if (world->open)
    *end = stop_for_value(run, world->open);
  else if (*world->ignorance)
    *end = stop(run, RUN_UNFINISHED, world->ignorance, NULL);
  else if (world->has_exited)
    *end = RUN_EXITED;
  else if (run->steps++ >= run->step_limit || world->terms->created > MAX_TERMS)
    *end = stop(run, RUN_UNFINISHED, "too long", NULL);
  else
    return false;
  return true;
}

/* Each run has times of its own, so that what the world says of a time is said once. */
static Term *first_configuration(Run *run, Term *routine, Term *arguments) {
  const Program *program = run->world->program;
  Terms *terms = run->world->terms;
  run->runs++;
  Term *code = CODE_LIST(terms, code_constant(program->problem, "start"),
                         CODE(program->problem, "begin", routine, term_int(terms, 1), arguments));
  return CODE(program->problem, "<5>", code, terms->empty_map, program->code, terms->empty_map,
              term_number(terms, 64, (int64_t)(run->runs << 32)));
}

RunEnd run_function(Run *run, Term *routine, Term *arguments) {
  World *world = run->world;
  Derivative derivative = {.language = link_language(world->program->checker, "Frames", 0)};
  Term *configuration = first_configuration(run, routine, arguments);
  RunEnd end = RUN_UNDEFINED;
  world->open = NULL;
  run->variadic_depth = 0;
  *world->ignorance = 0;
  while (configuration) {
    if (terms_failed(world->terms) || !term_is_cons(configuration->args[0])) {
      stop(run, end, terms_failed(world->terms) ? world->terms->failure : "no code is left", NULL);
      break;
    }
    if (code_is(configuration->args[0]->args[0], "call"))
      configuration = with_callee(run, configuration);
    else if (code_is(configuration->args[0]->args[0], "push"))
      configuration = with_further_arguments(run, configuration);
    if (terms_failed(world->terms))
      continue;
    Term *statement = configuration->args[0]->args[0];
    if (code_is(statement, "enter")) {
      run->block = statement->args[0];
      table_put(&run->entered, run->block, NULL, run->block);
    } else if (code_is(statement, "ended") && strcmp(statement->args[0]->name, "return") == 0) {
      run->results = statement->args[1];
      end = RUN_RETURNED;
      break;
    }
    oracle_observe(world, configuration);
    configuration = is_over(run, &end) ? NULL : step(run, &derivative, configuration, &end);
  }
  derivative_free(&derivative);
  return end;
}
