/* The search for a counterexample. The searches only propose; a finding is what the replay shows.
 */
#ifndef CHECKER_REFUTE_REFUTE_H
#define CHECKER_REFUTE_REFUTE_H

#include "checker/replay/replay.h"

/* refute.c */

/* Takes the outcome of a proof. If that is `unknown` or `partial` and the pair is refutable,
   gives a finding in its place, or else says what was searched. A problem with no orders is only
   run. */
Outcome refute_outcome(const Problem *problem, Outcome outcome);
/* The same for a problem that is dear to run, under its language. Made-up inputs are first tried on
   a cheaper one that is meant to do the same, under the checker's. */
Outcome refute_by_proxy(const Problem *problem, Language language, const Problem *proxy,
                        Outcome outcome);

/* Likewise, on the pair's rehearsal, if it has one. */
Outcome refute_by_rehearsal(Checker *checker, const Pair *pair, Outcome outcome);
/* `partial` suggests that an open condition has survived some runs. If it has met none, the outcome
   becomes `unknown`. */
Outcome refute_require_run(Outcome outcome);

/* How far a search got with no finding. */
typedef struct {
  unsigned runs;            /* That ended on both sides, and went through changed code. */
  uint64_t steps;           /* Of the longest of them. */
  unsigned iterations;      /* For which the solver has ruled out a fault, in every loop. */
  bool has_late_divergence; /* The two sides seemed to part, too late for a replay. */
} Coverage;

/* The problem on which findings are replayed. */
typedef struct {
  const Problem *problem;
  Language language;
} Judge;

/* Each of these gives a counterexample, or NULL. The effort scales the budget.
   With no judge, the problem is its own. */
const Counterexample *fuzz_find(const Problem *problem, const Judge *judge, unsigned effort,
                                Coverage *coverage);
const Counterexample *bmc_find(const Problem *problem, bool may_differ, Coverage *coverage);

#endif
