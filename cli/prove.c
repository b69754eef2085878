/* equivcheck prove: the kernel alone, with the circularities that the file gives. */
#include "cli/commands.h"

#include "lctrs-core/proof/refinement.h"
#include "lctrs-core/proof/simulation.h"
#include "lctrs-core/syntax/print.h"

static void show(const char *label, Term *term) {
  printf("  %s", label);
  print_term(stdout, term, SHOWN_SYMBOLS);
  putchar('\n');
}

static void announce(const Query *query, const char *failure) {
  printf("%s:%u: %s: ", query->file, query->line, query->name);
  if (!failure)
    puts(query->expect_failure ? "proved, but expected to fail" : "proved");
  else
    printf("not proved%s: %s\n", query->expect_failure ? ", as expected" : "", failure);
}

static bool prove_simulation(const Query *query, Solver *solver) {
  solver_restart(solver, (uint64_t)SIMULATION_UNITS * query->effort);
  SimulationResult result = simulation_check(query, solver);
  bool mirrored = !result.failure && query->both_ways;
  if (mirrored) {
    Query mirror = query_mirror(query);
    result = simulation_check(&mirror, solver);
    query_free(&mirror);
  }
  announce(query, result.failure);
  if (result.failure && !query->expect_failure) {
    printf("  in formula %u of G%s, at\n", result.goal + 1, mirrored ? " from right to left" : "");
    show("   ", result.stuck.sides[LEFT]);
    show("~  ", result.stuck.sides[RIGHT]);
    show("if ", result.stuck.constraint);
  }
  return !result.failure;
}

static bool prove_refinement(const Query *query, Solver *solver) {
  solver_restart(solver, (uint64_t)REFINEMENT_UNITS * query->effort);
  Refinement run = {.query = query, .solver = solver};
  bool proved = refinement_check(&run) == REFINEMENT_PROVED;
  announce(query, proved           ? NULL
                  : run.failure    ? run.failure
                  : run.open.count ? "the right side may break a requirement"
                                   : "a loop may not end");
  if (!proved && !query->expect_failure) {
    if (run.stuck)
      show("at ", run.stuck);
    VECTOR_EACH (doubt, run.doubts)
      show(doubt->slot ? "in doubt: slot " : "in doubt: ",
           doubt->slot ? doubt->slot : doubt->invariant);
    if (run.open.count)
      show("open: ", run.open.items->condition);
  }
  refinement_free(&run);
  return proved;
}

static int prove_file(const char *path, Solver *solver) {
  Module *module = cli_read(path);
  if (!module)
    return STATUS_BAD_INPUT;
  solver->terms = module->terms;
  int status = STATUS_EXPECTED;
  unsigned asked = 0;
  VECTOR_EACH (query, module->queries) {
    if (query->kind == QUERY_RUN)
      continue;
    asked++;
    bool proved =
        (query->kind == QUERY_REFINEMENT ? prove_refinement : prove_simulation)(query, solver);
    if (terms_failed(module->terms)) {
      fprintf(stderr, "%s:%u:1: error: %s\n", query->file, query->line, module->terms->failure);
      status = STATUS_BAD_INPUT;
    } else if (proved == query->expect_failure && status == STATUS_EXPECTED) {
      status = STATUS_UNEXPECTED;
    }
    solver_restart(solver, 0);
    terms_release(module->terms);
  }
  if (!asked)
    fprintf(stderr, "%s: error: there is no 'prove' statement\n", path);
  module_free(module);
  return asked ? status : STATUS_BAD_INPUT;
}

int command_prove(int count, char **args) {
  if (count == 0)
    return cli_usage_error("'prove' needs a file", NULL);
  for (int i = 0; i < count; i++)
    if (args[i][0] == '-')
      return cli_usage_error("unknown option", args[i]);
  Solver solver = {0};
  int worst = STATUS_EXPECTED;
  for (int i = 0; i < count; i++) {
    int status = prove_file(args[i], &solver);
    worst = status > worst ? status : worst;
  }
  solver_free(&solver);
  return worst;
}
