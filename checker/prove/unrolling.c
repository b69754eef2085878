/* Complete unrolling, a last attempt at a pair that someone has asked about: every loop is
   unrolled, and the kernel must show that no run goes further. That suits loops over the bits of a
   word. */
#include "checker/prove/unrolling.h"

#include "checker/refute/refute.h"

enum { MAX_POINTS = 1500, MAX_STEPS = 4000, EFFORT_FACTOR = 8 };

static const unsigned iterations_tried[] = {10, 34, 66};

bool unrolling_is_due(const Problem *problem, Outcome outcome) {
  if (!outcome_is_open(outcome) || problem->checker->effort == 1 || !problem->pair->is_thorough ||
      terms_failed(problem->checker->terms))
    return false;
  Coverage coverage = {0};
  return !fuzz_find(problem, NULL, problem->checker->effort, &coverage) &&
         coverage.steps < MAX_STEPS;
}

/* The control points that are passed, or one more than MAX_POINTS. */
static unsigned unrolled_size(const Term *order, unsigned iterations) {
  unsigned size = 0;
  for (; term_is_cons(order) && size <= MAX_POINTS; order = order->args[1])
    size +=
        term_is_cons(order->args[0]) ? iterations * unrolled_size(order->args[0], iterations) : 1;
  return size <= MAX_POINTS ? size : MAX_POINTS + 1;
}

bool unrolling_prove(const Problem *problem, Query *query, Refinement *run) {
  Checker *checker = problem->checker;
  *query = problem_query(problem);
  *run = (Refinement){0};
  query->effort *= EFFORT_FACTOR;
  solver_restart(&checker->solver, (uint64_t)REFINEMENT_UNITS * query->effort);
  for (size_t i = 0; i < ARRAY_SIZE(iterations_tried) && !solver_exhausted(&checker->solver); i++) {
    query->bound = iterations_tried[i];
    bool has_loops = false;
    for (int side = LEFT; side < SIDES; side++) {
      unsigned size = unrolled_size(query->orders[side], query->bound);
      if (size > MAX_POINTS)
        return false;
      has_loops |= size > unrolled_size(query->orders[side], 1);
    }
    if ((i > 0 && !has_loops) || terms_failed(checker->terms))
      return false;
    refinement_free(run);
    *run = (Refinement){.query = query, .solver = &checker->solver};
    if (refinement_check(run) == CONCLUDES_CLAIM)
      return true;
  }
  return false;
}
