#include "checker/worker/dispatch.h"

#include "checker/depth/depth.h"
#include "checker/prove/assumptions.h"
#include "checker/prove/prove.h"
#include "checker/recursion/recursion.h"
#include "checker/refute/refute.h"
#include "checker/worker/answer.h"
#include "limits/limits.h"

#include <assert.h>
#include <string.h>
#include <time.h>

static Outcome decide_unbounded(Checker *checker, const Pair *pair) {
  if (!pair->observer)
    return pair->is_recursive ? recursion_decide(checker, pair)
                              : refute_by_rehearsal(checker, pair, prove_pair(checker, pair));
  char *detail =
      concat("the depth of the stack changes, and ", pair->observer, " can see it", NULL);
  return (Outcome){.reason = REASON_UNPROVABLE, .detail = checker_take(checker, detail)};
}

static json_t *decide(Checker *checker, const Pair *asked) {
  if (asked->depth)
    return answer_depth(depth_decide(checker, asked, LEFT));
  Assumptions assumptions = assumptions_of(checker, asked);
  Pair copy = *asked;
  const Pair *pair = &copy;
  if (assumptions.has_mismatch && !copy.unprovable)
    copy.unprovable = "the two sides declare something in ways that do not fit together";
  Outcome outcome = refute_require_run(decide_unbounded(checker, pair));
  Verdict verdict = outcome_verdict(outcome);
  assert(pair->is_refutable || !outcome.counterexample);
  assert(!pair->unprovable || verdict > VERDICT_PARTIAL);
  json_t *answer = answer_outcome(outcome);
  if (pair->stack) {
    DepthOutcome sides[SIDES];
    for (int side = LEFT; side < SIDES; side++)
      sides[side] = depth_decide(checker, pair->stack, side);
    json_object_set_new(answer, "stack", answer_stack(pair->stack->depth, verdict, sides));
  }
  Names assumed = assumptions_names(checker, &assumptions);
  if (verdict <= VERDICT_PARTIAL && assumed.count)
    json_object_set_new(answer, "assumptions", answer_names(assumed));
  return answer;
}

static double milliseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
  return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static void release_terms(Checker *checker, const char *function) {
  Terms *terms = checker->terms;
  uint64_t hash = term_id(terms, function)->hash;
  bool is_same = checker->function == hash;
  if (terms_failed(terms) ||
      terms->created > (is_same ? WORKER_TERMS_KEPT : WORKER_TERMS_KEPT_ANYWAY))
    terms_release(terms);
  checker->function = hash;
}

static json_int_t take_work(Terms *terms, uint64_t created) {
  uint64_t work = PAIR_WORK + TERM_WORK * (terms->created - created) +
                  STEP_WORK * terms->work.steps + SOLVER_UNIT_WORK * terms->work.solver_units +
                  EVALUATION_WORK * terms->work.evaluations;
  memset(&terms->work, 0, sizeof terms->work);
  return (json_int_t)work;
}

json_t *dispatch_pair(Checker *checker, const Pair *pair) {
  double start = milliseconds();
  const Checker settings = *checker;
  release_terms(checker, pair->function);
  uint64_t created = checker->terms->created;
  json_t *answer = decide(checker, pair);
  assert(checker->effort == settings.effort && checker->export_folder == settings.export_folder);
  assert(checker->language.semantics == settings.language.semantics && !checker->terms->forgetful);
  json_object_set_new(answer, "solver_calls", json_integer(smt_checks(checker->solver.smt)));
  /* What Z3 finds within a budget depends on what its context has seen. */
  solver_free(&checker->solver);
  json_object_set_new(answer, "work", json_integer(take_work(checker->terms, created)));
  arena_free(&checker->arena);
  arena_init(&checker->arena);
  json_object_set_new(answer, "ms", json_real((double)(long)((milliseconds() - start) * 10) / 10));
  return answer;
}
