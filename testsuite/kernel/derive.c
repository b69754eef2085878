/* usage: derive [--fuzz SEED COUNT] FILE...
   Puts each query to the kernel, by its script or else by the usual tactic, and prints `ok` or
   `WRONG` with its name. With --fuzz, it does that for COUNT corruptions of each query that expects
   failure, whose claim must be false. The status is 1 if any is wrong. */
#include "testsuite/kernel/script.h"

#include "lctrs-core/syntax/source.h"
#include "lctrs-core/tactics/refinement.h"
#include "lctrs-core/tactics/simulation.h"

#include <string.h>

static Conclusion by_tactic(const Query *query, Solver *solver) {
  Refinement run = {.query = query, .solver = solver};
  if (query->kind == QUERY_REFINEMENT)
    refinement_check(&run);
  else
    run.theorem = simulation_check(query, solver).theorem;
  Conclusion conclusion = theorem_conclusion(run.theorem, query);
  refinement_free(&run);
  return conclusion;
}

/* Corrupts the query unless `seed` is NULL. */
static bool is_as_expected(Module *module, const char *text, const Query *given, Solver *solver,
                           uint64_t *seed) {
  Terms *terms = module->terms;
  Script script = script_read(terms, text, given->line);
  Conclusion most = script.count && !script_has(terms, &script, "partial") ? CONCLUDES_NOTHING
                                                                           : CONCLUDES_PARTIALLY;
  solver_restart(solver, given->kind == QUERY_REFINEMENT ? REFINEMENT_UNITS : SIMULATION_UNITS);
  bool is_sensible = true;
  Conclusion conclusion = CONCLUDES_NOTHING;
  if (seed && script_has(terms, &script, "fail")) {
    /* Its claim is true. */
  } else if (script.count) {
    if (seed)
      corrupt_script(&script, seed);
    conclusion = script_run(&script, module, given, solver, &is_sensible);
  } else if (seed) {
    Query query = *given;
    corrupt_certificate(terms, &query, seed);
    conclusion = by_tactic(&query, solver);
    query_free_loops(&query);
  } else {
    conclusion = by_tactic(given, solver);
  }
  VECTOR_FREE(script);
  solver_restart(solver, 0);
  terms_release(terms);
  if (seed)
    return conclusion != CONCLUDES_CLAIM;
  return is_sensible &&
         (given->expect_failure ? conclusion <= most : conclusion == CONCLUDES_CLAIM);
}

static bool check_file(const char *path, uint64_t seed, unsigned count) {
  const char *cause = NULL;
  char *text = source_read(path, &cause);
  Module *module = module_new(NULL);
  bool is_right = text && module_read_file(module, path);
  if (!is_right)
    printf("WRONG %s: %s\n", path, text ? module->error : cause);
  terms_keep(module->terms);
  Solver solver = {.terms = module->terms};
  for (unsigned i = 0; i < module->queries.count && !module->error; i++) {
    const Query *query = &module->queries.items[i];
    if (count && !query->expect_failure)
      continue;
    bool is_ok = count || is_as_expected(module, text, query, &solver, NULL);
    for (unsigned j = 0; j < count && is_ok; j++)
      is_ok = is_as_expected(module, text, query, &solver, &(uint64_t){hash_mix(seed, j)});
    printf("%s %s: %s\n", is_ok ? "ok" : "WRONG", lbasename(path), query->name);
    fflush(stdout);
    is_right &= is_ok;
  }
  solver_free(&solver);
  module_free(module);
  free(text);
  return is_right;
}

int main(int count, char **args) {
  bool fuzzes = count > 3 && strcmp(args[1], "--fuzz") == 0;
  uint64_t seed = fuzzes ? strtoull(args[2], NULL, 10) : 0;
  unsigned tries = fuzzes ? (unsigned)strtoul(args[3], NULL, 10) : 0;
  bool is_right = true;
  for (int i = fuzzes ? 4 : 1; i < count; i++)
    is_right &= check_file(args[i], seed, tries);
  return !is_right;
}
