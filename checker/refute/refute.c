#include "checker/refute/refute.h"

#include <inttypes.h>

/* Someone who asks about one function will wait longer than a build can for each pass. */
enum { THOROUGH_PATIENCE = 12 };

static json_t *describe_effort(Effort effort) {
  char text[200];
  int length =
      effort.runs
          ? snprintf(text, sizeof text,
                     "no difference in %u run%s of the changed code, the longest of %" PRIu64
                     " steps",
                     effort.runs, effort.runs > 1 ? "s" : "", effort.steps)
          : snprintf(text, sizeof text, "no run got through the changed code to its end");
  if (effort.rounds)
    snprintf(text + length, sizeof text - (size_t)length,
             "; the solver finds none within %u rounds of each loop", effort.rounds);
  return json_text(text);
}

json_t *refute_by_proxy(const Problem *problem, Language language, const Problem *proxy,
                        json_t *outcome) {
  Checker *checker = problem->checker;
  Terms *terms = checker->terms;
  Verdict verdict = verdict_named(json_field(outcome, "verdict"));
  if ((verdict != VERDICT_UNKNOWN && verdict != VERDICT_PARTIAL) || terms_failed(terms) ||
      !json_is_true(json_object_get(problem->request, "refutable")))
    return outcome;
  unsigned patience = checker->effort * (problem_is_thorough(problem) ? THOROUGH_PATIENCE : 1);
  Language usual = checker->language;
  Effort effort = {0};
  terms->forgetful = true;
  json_t *finding =
      proxy ? sampling_find(proxy, &(Judge){problem, language}, patience, &effort) : NULL;
  checker->language = language;
  if (!finding)
    finding = sampling_find(problem, NULL, proxy ? checker->effort : patience, &effort);
  if (!finding && problem->orders[LEFT] && problem->orders[RIGHT] && !terms_failed(terms))
    finding = witness_find(problem, verdict == VERDICT_UNKNOWN, &effort);
  checker->language = usual;
  terms->forgetful = false;
  if (finding)
    json_decref(outcome);
  else
    json_object_set_new(outcome, "searched", describe_effort(effort));
  return finding ? finding : outcome;
}

json_t *refute_outcome(const Problem *problem, json_t *outcome) {
  return refute_by_proxy(problem, problem->checker->language, NULL, outcome);
}
