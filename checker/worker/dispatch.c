#include "checker/worker/dispatch.h"

#include "checker/depth/bounded.h"
#include "checker/prove/prove.h"
#include "checker/recursion/folding.h"

#include <time.h>

static json_t *decide_unbounded(Checker *checker, const json_t *request) {
  const char *observer = json_field(request, "observer");
  if (!*observer)
    return json_object_get(request, "self") ? recursion_decide(checker, request)
                                            : prove_pair(checker, request);
  char *reason = concat("the depth of the stack changes, and ", observer, " can see it", NULL);
  json_t *outcome = verdict_outcome(VERDICT_UNKNOWN, reason);
  free(reason);
  return outcome;
}

static json_t *decide(Checker *checker, const json_t *request) {
  if (json_object_get(request, "max_depth"))
    return bounded_check(checker, request);
  json_t *outcome = decide_unbounded(checker, request);
  const json_t *depths = json_object_get(request, "stack");
  if (depths)
    json_object_set_new(outcome, "stack",
                        bounded_compare(checker, depths, json_field(outcome, "verdict")));
  return outcome;
}

static double milliseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
  return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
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

json_t *dispatch_request(Checker *checker, const json_t *request) {
  double start = milliseconds();
  release_terms(checker, json_field(request, "function"));
  json_t *outcome = decide(checker, request);
  if (verdict_named(json_field(outcome, "verdict")) <= VERDICT_PARTIAL)
    json_object_set(outcome, "assumptions", json_object_get(request, "assumptions"));
  json_object_set_new(outcome, "solver_calls", json_integer(smt_checks(checker->solver.smt)));
  /* What Z3 finds within a budget depends on what its context has seen. */
  solver_free(&checker->solver);
  json_object_set_new(outcome, "ms", json_real((double)(long)((milliseconds() - start) * 10) / 10));
  return outcome;
}
