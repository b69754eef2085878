#include "checker/refute/refute.h"

#include <inttypes.h>

/* Someone who asks about one function will wait longer than a build can for each pass. */
enum { THOROUGH_PATIENCE = 12 };

static const char *describe_effort(Checker *checker, Effort effort) {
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
  return checker_keep(checker, text);
}

Outcome refute_by_proxy(const Problem *problem, Language language, const Problem *proxy,
                        Outcome outcome) {
  Checker *checker = problem->checker;
  Terms *terms = checker->terms;
  if (!outcome_is_open(outcome) || terms_failed(terms) || !problem->pair->is_refutable)
    return outcome;
  unsigned patience = checker->effort * (problem->pair->is_thorough ? THOROUGH_PATIENCE : 1);
  Language usual = checker->language;
  Effort effort = {0};
  terms->forgetful = true;
  const Counterexample *finding =
      proxy ? sampling_find(proxy, &(Judge){problem, language}, patience, &effort) : NULL;
  checker->language = language;
  if (!finding)
    finding = sampling_find(problem, NULL, proxy ? checker->effort : patience, &effort);
  if (!finding && problem->orders[LEFT] && problem->orders[RIGHT] && !terms_failed(terms))
    finding = witness_find(problem, outcome_verdict(outcome) == VERDICT_UNKNOWN, &effort);
  checker->language = usual;
  terms->forgetful = false;
  if (finding)
    return (Outcome){.reason = finding->fault ? REASON_UNDEFINED : REASON_DIFFERENT_ENDS,
                     .detail = finding->fault,
                     .counterexample = finding};
  outcome.searched = describe_effort(checker, effort);
  return outcome;
}

Outcome refute_outcome(const Problem *problem, Outcome outcome) {
  return refute_by_proxy(problem, problem->checker->language, NULL, outcome);
}
