#include "checker/checker.h"

#include "checker/files.h"
#include "checker/library.h"
#include "checker/persevere.h"
#include "checker/refute.h"
#include "checker/stack.h"
#include "lctrs-core/search/portfolio.h"
#include "lctrs-core/syntax/print.h"

#include <errno.h>
#include <time.h>
#include <unistd.h>

/* Rules with no stack serve for all but recursion. */
static char *rules_in(const char *folder) {
  char *path = concat(folder, "/stack.lctrs", NULL);
  return access(path, F_OK) == 0 ? path : reconcat(path, folder, "/machine.lctrs", NULL);
}

bool checker_load(Checker *checker, const char *semantics) {
  Module *module = checker->module = module_new(semantics ? NULL : library_files);
  checker->terms = checker->solver.terms = module->terms;
  char *path = semantics ? rules_in(semantics) : NULL;
  bool loaded = path ? module_read_file(module, path)
                     : module_read_text(module, "<rules>", "include \"stack.lctrs\";");
  checker->language.semantics = module_semantics(module, "Machine");
  if (loaded && (!checker->language.semantics || checker->language.semantics->parameter_count))
    module->error =
        xasprintf("%s: error: there is no semantics 'Machine' without parameters", path);
  free(path);
  terms_keep(checker->terms);
  return !module->error;
}

void checker_free(Checker *checker) {
  solver_free(&checker->solver);
  module_free(checker->module);
}

/* Whether every run of the left side is seen to break a requirement. */
static bool is_vacuous(const Refinement *run) {
  Term *never = run->terms->no;
  VECTOR_EACH (leaf, run->explorers[LEFT].leaves)
    if (!facts_contain(&run->facts, leaf->path, never))
      return false;
  for (const Cut *cut = run->cuts; cut->loop; cut++)
    if (cut->backs[LEFT].path && (!cut->loop->points[RIGHT] ? run->termination_open : true) &&
        !facts_contain(&run->facts, cut->backs[LEFT].path, never))
      return false;
  return true;
}

static json_t *outcome_of(const Refinement *run, RefinementResult result) {
  if (result == REFINEMENT_FAILED)
    return verdict_outcome(VERDICT_UNKNOWN, run->failure);
  if (is_vacuous(run))
    return verdict_outcome(VERDICT_UNKNOWN, "vacuous");
  if (result == REFINEMENT_PROVED)
    return verdict_outcome(VERDICT_PROVED, "");
  json_t *outcome = verdict_outcome(VERDICT_PARTIAL, run->open.count ? "new-ub" : "termination");
  json_t *open = json_array();
  if (run->open.count && run->open.items->reason->op == OP_ID)
    json_array_append_new(open, json_text(run->open.items->reason->name));
  if (run->termination_open)
    json_array_append_new(open, json_text("termination"));
  json_object_set_new(outcome, "open", open);
  return outcome;
}

/* Names change when a query is read back, and with them the solver's luck. The margin covers that.
 */
enum { EXPORT_MARGIN = 10, MAX_EXPORT_EFFORT = 10000 };

/* Leaves the cause of a failure in errno. */
static bool save_query(const Checker *checker, const Query *query) {
  char *text = NULL;
  size_t size = 0;
  FILE *out = open_memstream(&text, &size);
  if (!out)
    return false;
  fprintf(out, "format %d;\nsection {\n%s\n}\n", LCTRS_FORMAT, module_flattened(checker->module));
  print_query(out, query);
  bool is_whole = !ferror(out);
  is_whole &= fclose(out) == 0 && text;
  errno = ENOMEM;
  bool saved =
      is_whole && files_save_new(checker->export_folder, query->name, ".lctrs", (Span){text, size});
  free(text);
  return saved;
}

static void export_query(const Problem *problem, Query query, const json_t *outcome) {
  const json_t *request = problem->request;
  const char *verdict = json_field(outcome, "verdict");
  char *name = xasprintf("%.60s-%.30s%d-%s", query.name, json_field(request, "pass"),
                         (int)json_integer_value(json_object_get(request, "instance")), verdict);
  query.name = name;
  query.expect_failure = json_object_get(outcome, "counterexample") != NULL;
  if (verdict_named(verdict) == VERDICT_PROVED)
    query.effort = query.effort < MAX_EXPORT_EFFORT / EXPORT_MARGIN ? query.effort * EXPORT_MARGIN
                                                                    : MAX_EXPORT_EFFORT;
  if (!save_query(problem->checker, &query))
    problem->checker->export_error = errno;
  free(name);
}

/* Work on a larger pair that is not going well seldom pays, so it gets a half or a third of the
 * budget. */
enum { LARGE_PAIR = 4000, HUGE_PAIR = 40000 };

static json_t *decide(const Problem *problem) {
  Checker *checker = problem->checker;
  Query query = problem_query(problem);
  Refinement run;
  solver_restart(&checker->solver, (uint64_t)REFINEMENT_UNITS * checker->effort /
                                       (1 + (problem_size(problem) > LARGE_PAIR) +
                                        (problem_size(problem) > HUGE_PAIR)));
  RefinementResult result = search_refinement(&query, &checker->solver, &run);
  const char *obstacle = json_field(problem->request, "unprovable");
  json_t *outcome =
      *obstacle ? verdict_outcome(VERDICT_UNKNOWN, obstacle) : outcome_of(&run, result);
  refinement_free(&run);
  outcome = refute_outcome(problem, outcome);
  if (!*obstacle && persevere_is_due(problem, outcome)) {
    Query unrolled;
    if (persevere(problem, &unrolled, &run)) {
      json_decref(outcome);
      outcome = outcome_of(&run, REFINEMENT_PROVED);
      Query searched = query;
      query = unrolled;
      unrolled = searched;
    }
    refinement_free(&run);
    query_free(&unrolled);
  }
  if (checker->export_folder)
    export_query(problem, query, outcome);
  query_free(&query);
  return outcome;
}

static double milliseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
  return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

json_t *checker_decide(Checker *checker, const json_t *request) {
  Problem problem = {.checker = checker, .request = request};
  const char *flaw = problem_read(&problem);
  json_t *outcome = flaw ? verdict_outcome(VERDICT_UNKNOWN, flaw) : decide(&problem);
  VECTOR_FREE(problem.arguments);
  return outcome;
}

/* The pairs of one function share most of their work, which the terms remember. Nothing else may
   outlast a pair: a verdict does not depend on what was checked before. */
enum { TERMS_KEPT = 600000, TERMS_KEPT_ANYWAY = 20000 };

static void release_terms(Checker *checker, const char *function) {
  Terms *terms = checker->terms;
  uint64_t hash = term_id(terms, function)->hash;
  bool is_same = checker->function == hash;
  if (terms_failed(terms) || terms->created > (is_same ? TERMS_KEPT : TERMS_KEPT_ANYWAY))
    terms_release(terms);
  checker->function = hash;
}

json_t *checker_check(Checker *checker, const json_t *request) {
  double start = milliseconds();
  release_terms(checker, json_field(request, "function"));
  json_t *outcome = stack_decide(checker, request);
  outcome = outcome ? outcome : checker_decide(checker, request);
  if (verdict_named(json_field(outcome, "verdict")) <= VERDICT_PARTIAL)
    json_object_set(outcome, "assumptions", json_object_get(request, "assumptions"));
  json_object_set_new(outcome, "solver_calls", json_integer(smt_checks(checker->solver.smt)));
  /* What Z3 finds within a budget depends on what its context has seen. */
  solver_free(&checker->solver);
  json_object_set_new(outcome, "ms", json_real((double)(long)((milliseconds() - start) * 10) / 10));
  return outcome;
}
