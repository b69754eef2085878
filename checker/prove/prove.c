#include "checker/prove/prove.h"

#include "checker/prove/unrolling.h"
#include "checker/refute/refute.h"
#include "checker/support/files.h"
#include "lctrs-core/search/portfolio.h"
#include "lctrs-core/syntax/print.h"

#include <errno.h>

/* Whether every run of the left side is seen to break a requirement. */
static bool is_vacuous(const Refinement *run) {
  Term *never = run->terms->no;
  VECTOR_EACH (leaf, run->executors[LEFT].leaves)
    if (!context_contain(&run->facts, leaf->path, never))
      return false;
  for (const CutPoint *cut = run->cuts; cut->loop; cut++)
    if (cut->backs[LEFT].path && (!cut->loop->points[RIGHT] ? run->termination_open : true) &&
        !context_contain(&run->facts, cut->backs[LEFT].path, never))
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

json_t *prove_pair(Checker *checker, const json_t *request) {
  Problem problem = {.checker = checker, .request = request};
  const char *flaw = problem_read(&problem);
  json_t *outcome = flaw ? verdict_outcome(VERDICT_UNKNOWN, flaw) : decide(&problem);
  VECTOR_FREE(problem.arguments);
  return outcome;
}
