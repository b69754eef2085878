/* Complete unrolling, a last attempt at a pair that someone has asked about: every loop is
   unrolled, and the kernel must show that no run goes further. That suits loops over the bits of a
   word. */
#include "checker/prove/unrolling.h"

#include "checker/refute/refute.h"
#include "limits/limits.h"

static const unsigned iterations_tried[] = {UNROLLING_ITERATIONS};

bool unrolling_is_due(const Problem *problem, Outcome outcome) {
  if (!outcome_is_open(outcome) || problem->checker->effort == 1 || !problem->pair->is_thorough ||
      terms_failed(problem->checker->terms))
    return false;
  Coverage coverage = {0};
  return !fuzz_find(problem, NULL, problem->checker->effort, &coverage) &&
         coverage.steps < UNROLLING_STEPS;
}

static void add_unrolled(const Term *order, unsigned iterations, TermVector *points) {
  for (; term_is_cons(order) && points->count <= UNROLLING_POINTS; order = order->args[1]) {
    if (!term_is_cons(order->args[0]))
      VECTOR_PUSH(*points, order->args[0]);
    else
      for (unsigned iteration = 0; iteration < iterations; iteration++)
        add_unrolled(order->args[0], iterations, points);
  }
}

/* NULL if it would be too long. What goes past the end of an order is put to the solver, whereas
   the query's bound fails on any path that the simplifier leaves. */
static Term *unrolled(Terms *terms, const Term *order, unsigned iterations) {
  TermVector points = {0};
  add_unrolled(order, iterations, &points);
  Term *list =
      points.count <= UNROLLING_POINTS ? term_list(terms, points.count, points.items) : NULL;
  VECTOR_FREE(points);
  return list;
}

bool unrolling_prove(const Problem *problem, Query *query, Refinement *run) {
  Checker *checker = problem->checker;
  *query = problem_query(problem);
  *run = (Refinement){0};
  query->effort *= UNROLLING_EFFORT;
  solver_restart(&checker->solver, (uint64_t)REFINEMENT_UNITS * query->effort);
  for (size_t i = 0; i < ARRAY_SIZE(iterations_tried) && !solver_exhausted(&checker->solver); i++) {
    bool has_loops = false;
    for (int side = LEFT; side < SIDES; side++) {
      query->orders[side] = unrolled(checker->terms, problem->orders[side], iterations_tried[i]);
      has_loops |= query->orders[side] != problem->orders[side];
    }
    if (!query->orders[LEFT] || !query->orders[RIGHT] || (i > 0 && !has_loops) ||
        terms_failed(checker->terms))
      return false;
    refinement_free(run);
    *run = (Refinement){.query = query, .solver = &checker->solver};
    if (refinement_check(run) == CONCLUDES_CLAIM)
      return true;
  }
  return false;
}
