/* equivcheck run: follows every branch of a configuration to its end. */
#include "cli/arguments.h"
#include "cli/commands.h"
#include "lctrs-core/constrained/stepper.h"
#include "lctrs-core/syntax/print.h"
#include "lctrs-core/tactics/simulation.h"

static void show(const char *label, Term *configuration, Term *constraint) {
  fputs(label, stdout);
  print_term(stdout, configuration, SHOWN_SYMBOLS);
  if (constraint->op != OP_BOOL || !constraint->value) {
    fputs(" if ", stdout);
    print_term(stdout, constraint, SHOWN_SYMBOLS);
  }
  putchar('\n');
}

/* Returns whether every branch ended within the bound, which counts the steps of all. */
static bool run(const Query *query, Solver *solver, bool show_steps) {
  Stepper stepper = stepper_new(solver, query->languages[LEFT], "run");
  MoveVector work = {0};
  VECTOR_PUSH(work, {query->goals.items->sides[LEFT], query->goals.items->constraint, NULL});
  bool complete = true;
  for (unsigned steps = 0; work.count > 0 && !terms_failed(solver->terms); steps++) {
    Move move = work.items[--work.count];
    if (steps > query->bound) {
      show("stopped at the bound: ", move.configuration, move.constraint);
      complete = false;
      continue;
    }
    if (show_steps) {
      printf("%-16s", move.rule ? move.rule->name : "");
      show(" ", move.configuration, move.constraint);
    }
    Term *stuck = stepper_successors(&stepper, move.configuration, move.constraint, &work);
    complete &= stuck != NULL;
    if (stuck != solver->terms->no && !terms_failed(solver->terms))
      show(stuck ? "result: " : "cannot be unified with the rules: ", move.configuration,
           stuck ? stuck : move.constraint);
  }
  VECTOR_FREE(work);
  stepper_free(&stepper);
  return complete;
}

static int run_file(const char *path, bool show_steps) {
  Module *module = cli_read(path);
  if (!module)
    return STATUS_BAD_INPUT;
  Solver solver = {.terms = module->terms};
  int status = STATUS_EXPECTED;
  unsigned asked = 0;
  VECTOR_EACH (query, module->queries) {
    if (query->kind != QUERY_RUN || status == STATUS_BAD_INPUT)
      continue;
    asked++;
    solver_restart(&solver, SIMULATION_UNITS);
    if (!run(query, &solver, show_steps))
      status = terms_failed(module->terms) ? STATUS_BAD_INPUT : STATUS_UNEXPECTED;
    if (status == STATUS_BAD_INPUT)
      fprintf(stderr, "%s:%u:1: error: %s\n", query->file, query->line, module->terms->failure);
  }
  if (!asked)
    fprintf(stderr, "%s: error: there is no 'run' statement\n", path);
  solver_free(&solver);
  module_free(module);
  return asked ? status : STATUS_BAD_INPUT;
}

int command_run(int count, char **args) {
  bool show_steps = false;
  int files = arguments_read_flags(count, args, (Flag[]){{"--steps", &show_steps}, {0}});
  if (files < 0)
    return STATUS_BAD_INPUT;
  if (files > 1)
    return cli_usage_error("a second file", args[1]);
  return files ? run_file(args[0], show_steps) : cli_usage_error("'run' needs a file", NULL);
}
