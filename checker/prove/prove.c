#include "checker/prove/prove.h"

#include "checker/program/code.h"
#include "checker/program/read.h"
#include "checker/prove/unrolling.h"
#include "checker/refute/refute.h"
#include "checker/support/files.h"
#include "lctrs-core/search/portfolio.h"
#include "lctrs-core/syntax/print.h"
#include "limits/limits.h"

#include <assert.h>
#include <errno.h>

static const char *obligation_of(ClaimKind kind) {
  switch (kind) {
  case CLAIM_EQUAL:
    return "the value must be what it was before the pass";
  case CLAIM_LOCKSTEP:
    return "the loop must run in step with its counterpart";
  case CLAIM_LEMMA:
  case CLAIM_INVARIANT:
  case CLAIM_POSITION:
    return "the relation to the loop's counterpart must hold in each iteration";
  default:
    return NULL;
  }
}

static Outcome failure_of(const Problem *problem, const Refinement *run) {
  Outcome outcome = run->failure == search_out_of_budget
                        ? (Outcome){.reason = REASON_SOLVER_BUDGET}
                        : checker_outcome(problem->checker, REASON_NO_PROOF, run->failure);
  if (run->trouble.exists && !terms_failed(problem->checker->terms)) {
    outcome.obligation = obligation_of(run->trouble.kind);
    outcome.location = code_location(problem, run->trouble.configuration);
  }
  return outcome;
}

/* The goal is made anew, since the search has had the other in its hands. */
static Outcome outcome_of(const Problem *problem, const Refinement *run) {
  Checker *checker = problem->checker;
  Query goal = problem_query(problem);
  Conclusion result = theorem_conclusion(run->theorem, &goal);
  query_free(&goal);
  assert(result != CONCLUDES_NOTHING || run->failure);
  if (result == CONCLUDES_NOTHING)
    return failure_of(problem, run);
  if (refinement_is_vacuous(run))
    return (Outcome){.reason = REASON_VACUOUS};
  if (result == CONCLUDES_CLAIM) {
    assert(!run->open.count && !run->termination_open);
    return (Outcome){.reason = REASON_PROVED, .rules = problem->rules};
  }
  Outcome outcome = {.reason = run->open.count ? REASON_OPEN_CONDITION : REASON_OPEN_TERMINATION,
                     .is_termination_open = run->termination_open,
                     .rules = problem->rules};
  if (run->open.count && run->open.items->reason->op == OP_ID)
    outcome.open_condition = checker_keep(checker, run->open.items->reason->name);
  if (run->open.count)
    outcome.location = code_location(problem, run->first_open.configuration);
  return outcome;
}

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

static void export_query(const Problem *problem, Query query, Outcome outcome) {
  char *name = xasprintf("%.60s-%.30s%d-%s", query.name, problem->pair->pass,
                         problem->pair->instance, verdict_name(outcome_verdict(outcome)));
  query.name = name;
  query.expect_failure = outcome.counterexample != NULL;
  if (outcome_is_proved(outcome))
    query.effort =
        query.effort < MAX_EFFORT / EXPORT_MARGIN ? query.effort * EXPORT_MARGIN : MAX_EFFORT;
  if (!save_query(problem->checker, &query))
    problem->checker->export_error = errno;
  free(name);
}

static Outcome decide(const Problem *problem) {
  Checker *checker = problem->checker;
  Query query = problem_query(problem);
  Refinement run;
  solver_restart(&checker->solver,
                 (uint64_t)REFINEMENT_UNITS * checker->effort /
                     (1 + (problem->size > MEDIUM_PAIR) + (problem->size > HUGE_PAIR)));
  search_refinement(&query, &checker->solver, &run);
  const char *obstacle = problem->pair->unprovable;
  Outcome outcome =
      obstacle ? checker_outcome(checker, REASON_UNPROVABLE, obstacle) : outcome_of(problem, &run);
  refinement_free(&run);
  outcome = refute_outcome(problem, outcome);
  if (!obstacle && unrolling_is_due(problem, outcome)) {
    Query unrolled;
    if (unrolling_prove(problem, &unrolled, &run)) {
      outcome = outcome_of(problem, &run);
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

Outcome prove_pair(Checker *checker, const Pair *pair) {
  Problem problem = {.checker = checker, .pair = pair};
  Outcome outcome = {0};
  if (read_problem(&problem, &outcome))
    outcome = decide(&problem);
  VECTOR_FREE(problem.arguments);
  return outcome;
}
