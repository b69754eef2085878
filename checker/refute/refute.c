#include "checker/refute/refute.h"

#include "checker/program/read.h"
#include "limits/limits.h"

#include <inttypes.h>

static const char *describe_coverage(Checker *checker, Coverage coverage) {
  char text[200];
  int length =
      coverage.runs
          ? snprintf(text, sizeof text,
                     "no difference in %u run%s of the changed code, the longest of %" PRIu64
                     " steps",
                     coverage.runs, coverage.runs > 1 ? "s" : "", coverage.steps)
          : snprintf(text, sizeof text, "no run got through the changed code to its end");
  if (coverage.iterations)
    snprintf(text + length, sizeof text - (size_t)length,
             "; the solver finds none within %u iterations of each loop", coverage.iterations);
  return checker_keep(checker, text);
}

/* A difference is likely to start where the proof stopped. */
static Outcome outcome_of(const Counterexample *finding, Outcome unproved) {
  return (Outcome){.reason = finding->fault ? REASON_UNDEFINED : REASON_DIFFERENT_ENDS,
                   .detail = finding->fault,
                   .counterexample = finding,
                   .location = finding->fault ? finding->location : unproved.location};
}

Outcome refute_by_proxy(const Problem *problem, Language language, const Problem *proxy,
                        Outcome outcome) {
  Checker *checker = problem->checker;
  Terms *terms = checker->terms;
  if (!outcome_is_open(outcome) || terms_failed(terms) || !problem->pair->is_refutable)
    return outcome;
  unsigned effort = checker->effort * (problem->pair->is_thorough ? THOROUGH_EFFORT : 1);
  Language usual = checker->language;
  Coverage coverage = {0};
  terms->forgetful = true;
  const Counterexample *finding =
      proxy ? fuzz_find(proxy, &(Judge){problem, language}, effort, &coverage) : NULL;
  checker->language = language;
  if (!finding)
    finding = fuzz_find(problem, NULL, proxy ? checker->effort : effort, &coverage);
  if (!finding && problem->orders[LEFT] && problem->orders[RIGHT] && !terms_failed(terms))
    finding = bmc_find(problem, outcome_verdict(outcome) == VERDICT_UNKNOWN, &coverage);
  checker->language = usual;
  terms->forgetful = false;
  if (finding)
    return outcome_of(finding, outcome);
  outcome.searched = describe_coverage(checker, coverage);
  outcome.is_unreached = !coverage.runs;
  return outcome;
}

Outcome refute_outcome(const Problem *problem, Outcome outcome) {
  return refute_by_proxy(problem, problem->checker->language, NULL, outcome);
}

Outcome refute_by_rehearsal(Checker *checker, const Pair *pair, Outcome outcome) {
  if (!pair->rehearsal || !pair->rehearsal->is_refutable || !outcome_is_open(outcome) ||
      terms_failed(checker->terms))
    return outcome;
  Pair rehearsal = *pair->rehearsal;
  rehearsal.function = pair->function;
  rehearsal.earliest = pair->earliest;
  rehearsal.is_first = pair->is_first;
  for (int side = LEFT; side < SIDES; side++)
    rehearsal.sides[side].blocks = pair->sides[side].blocks;
  Problem problem = {.checker = checker, .pair = &rehearsal};
  Coverage coverage = {0};
  unsigned effort =
      checker->effort * (outcome_verdict(outcome) == VERDICT_PARTIAL ? PARTIAL_EFFORT : 1);
  checker->terms->forgetful = true;
  const Counterexample *finding =
      read_problem(&problem, NULL) ? fuzz_find(&problem, NULL, effort, &coverage) : NULL;
  checker->terms->forgetful = false;
  VECTOR_FREE(problem.arguments);
  if (!finding && coverage.has_late_divergence && outcome_verdict(outcome) == VERDICT_PARTIAL)
    return (Outcome){.reason = REASON_NO_PROOF,
                     .detail = "a run that is too long to replay suggests a fault",
                     .searched = outcome.searched};
  outcome.is_unreached &= !coverage.runs;
  return finding ? outcome_of(finding, outcome) : outcome;
}

Outcome refute_require_run(Outcome outcome) {
  if (outcome.reason != REASON_OPEN_CONDITION || !outcome.is_unreached)
    return outcome;
  outcome.reason = REASON_UNTESTED_CONDITION;
  outcome.is_termination_open = false;
  return outcome;
}
