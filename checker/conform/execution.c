#include "checker/conform/execution.h"

#include "checker/program/step.h"
#include "lctrs-core/rewrite/rewrite.h"
#include "lctrs-core/syntax/print.h"
#include "lctrs-core/theory/theory.h"

#include <string.h>

/* A term takes some 120 bytes, and none is freed during a run. */
enum { MAX_TERMS = 12000000, SHOWN_SYMBOLS = 12 };

static ExecutionEnd stop(Execution *execution, ExecutionEnd end, const char *why, Term *about) {
  char *text = about ? print_to_string(about, SHOWN_SYMBOLS) : NULL;
  snprintf(execution->detail, sizeof execution->detail, "%s%s%.200s%s%s", why, text ? ": " : "",
           text ? text : "", execution->block ? ", in " : "",
           execution->block ? execution->block->name : "");
  for (char *at = execution->detail; (at = strpbrk(at, "\t\n"));)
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

static ExecutionEnd stop_for_value(Execution *execution, Term *term) {
  Table seen = {0};
  Term *culprit = culprit_in(term, &seen);
  table_free(&seen);
  return stop(execution, EXECUTION_UNFINISHED, "no value", culprit ? culprit : term);
}

/* The linker leaves a call as an event unless it names its callee. Here the address is known. */
static Term *with_callee(const Execution *execution, Term *configuration) {
  const Program *program = execution->environment->program;
  const Problem *problem = program->problem;
  Terms *terms = execution->environment->terms;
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
static Term *with_further_arguments(Execution *execution, Term *configuration) {
  Terms *terms = execution->environment->terms;
  Term *const *parts = configuration->args;
  Term *const *push = parts[0]->args[0]->args;
  uint64_t depth = map_find(parts[3], term_id(terms, "depth"))->value;
  execution->variadic_depth = execution->variadic_depth > depth ? 0 : execution->variadic_depth;
  Term *expressions = push[0]->args[2]->args[CODE_ARGUMENTS]->args[1];
  Term *values = push[2];
  CODE_EACH (rest, map_find(parts[2], push[1])->args[1])
    if (term_is_cons(values)) {
      values = values->args[1];
      expressions = expressions->args[1];
    }
  if (!term_is_cons(values))
    return configuration;
  if (execution->variadic_depth)
    environment_give_up(execution->environment, "no model of nested variable arguments");
  execution->variadic_depth = depth + 1;
  Term *key = term_id(terms, "shared");
  Term *shared =
      variadic_pass(execution->environment, map_find(parts[3], key), expressions, values);
  return CODE(execution->environment->program->problem, "<5>", parts[0], parts[1], parts[2],
              map_update(terms, parts[3], key, shared), parts[4]);
}

static Term *decide(void *environment, Term *condition) {
  return oracle_decide(environment, condition);
}

/* Gives the next configuration, or NULL and how the run ends. */
static Term *step(Execution *execution, Derivative *derivative, Term *configuration,
                  ExecutionEnd *end) {
  Terms *terms = execution->environment->terms;
  derivative_compute(terms, derivative, configuration, false);
  ConcreteStep next = step_choose(terms, derivative, decide, execution->environment);
  if (!terms_failed(terms) && next.taken)
    return next.taken->configuration;
  if (!terms_failed(terms) && (next.broken || next.undecided)) {
    *end = next.broken ? stop(execution, EXECUTION_UNDEFINED, "undefined", next.broken->reason)
                       : stop_for_value(execution, next.undecided);
    return NULL;
  }
  if (*execution->environment->ignorance)
    *end = stop(execution, EXECUTION_UNFINISHED, execution->environment->ignorance, NULL);
  else if (terms_failed(terms))
    *end = stop(execution, EXECUTION_UNDEFINED, terms->failure, configuration->args[0]->args[0]);
  else if (derivative->blocker)
    *end = stop_for_value(execution, derivative->blocker);
  else
    *end = stop(execution, EXECUTION_UNDEFINED, "no rule applies", configuration->args[0]->args[0]);
  return NULL;
}

/* Whether the environment has ended the run, or cannot take it further. */
static bool is_over(Execution *execution, ExecutionEnd *end) {
  const Environment *environment = execution->environment;
  if (environment->open)
    *end = stop_for_value(execution, environment->open);
  else if (*environment->ignorance)
    *end = stop(execution, EXECUTION_UNFINISHED, environment->ignorance, NULL);
  else if (environment->has_exited)
    *end = EXECUTION_EXITED;
  else if (execution->steps++ >= execution->step_limit || environment->terms->created > MAX_TERMS)
    *end = stop(execution, EXECUTION_UNFINISHED, "too long", NULL);
  else
    return false;
  return true;
}

/* Each run has times of its own, so that what the environment says of a time is said once. */
static Term *first_configuration(Execution *execution, Term *routine, Term *arguments) {
  const Program *program = execution->environment->program;
  Terms *terms = execution->environment->terms;
  execution->runs++;
  Term *code = CODE_LIST(terms, code_constant(program->problem, "start"),
                         CODE(program->problem, "begin", routine, term_int(terms, 1), arguments));
  return CODE(program->problem, "<5>", code, terms->empty_map, program->code, terms->empty_map,
              term_number(terms, 64, (int64_t)(execution->runs << 32)));
}

ExecutionEnd execution_call(Execution *execution, Term *routine, Term *arguments) {
  Environment *environment = execution->environment;
  Derivative derivative = {.language = link_language(environment->program->checker, "Frames", 0)};
  Term *configuration = first_configuration(execution, routine, arguments);
  ExecutionEnd end = EXECUTION_UNDEFINED;
  environment->open = NULL;
  execution->variadic_depth = 0;
  *environment->ignorance = 0;
  while (configuration) {
    if (terms_failed(environment->terms) || !term_is_cons(configuration->args[0])) {
      stop(execution, end,
           terms_failed(environment->terms) ? environment->terms->failure : "no code is left",
           NULL);
      break;
    }
    if (code_is(configuration->args[0]->args[0], "call"))
      configuration = with_callee(execution, configuration);
    else if (code_is(configuration->args[0]->args[0], "push"))
      configuration = with_further_arguments(execution, configuration);
    if (terms_failed(environment->terms))
      continue;
    Term *statement = configuration->args[0]->args[0];
    if (code_is(statement, "enter")) {
      execution->block = statement->args[0];
      table_put(&execution->entered, execution->block, NULL, execution->block);
    } else if (code_is(statement, "ended") && strcmp(statement->args[0]->name, "return") == 0) {
      execution->results = statement->args[1];
      end = EXECUTION_RETURNED;
      break;
    }
    oracle_observe(environment, configuration);
    configuration =
        is_over(execution, &end) ? NULL : step(execution, &derivative, configuration, &end);
  }
  derivative_free(&derivative);
  return end;
}
