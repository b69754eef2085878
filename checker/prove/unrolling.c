/* A last attempt at a pair that someone has asked about: every loop is unrolled, and the kernel
   must show that no run goes further. That suits loops over the bits of a word. */
#include "checker/prove/unrolling.h"

#include "checker/refute/refute.h"

enum { MAX_POINTS = 1500, MAX_STEPS = 4000, PATIENCE = 8 };

static const unsigned rounds_tried[] = {10, 34, 66};

bool persevere_is_due(const Problem *problem, Outcome outcome) {
  if (!outcome_is_open(outcome) || problem->checker->effort == 1 || !problem->pair->is_thorough ||
      terms_failed(problem->checker->terms))
    return false;
  Effort effort = {0};
  return !sampling_find(problem, NULL, problem->checker->effort, &effort) &&
         effort.steps < MAX_STEPS;
}

static void add_unrolled(const Term *order, unsigned rounds, TermVector *points) {
  for (; term_is_cons(order) && points->count <= MAX_POINTS; order = order->args[1]) {
    if (!term_is_cons(order->args[0])) {
      VECTOR_PUSH(*points, order->args[0]);
      continue;
    }
    for (unsigned round = 0; round < rounds; round++)
      add_unrolled(order->args[0], rounds, points);
  }
}

/* NULL if it would be too long. */
static Term *unrolled(Terms *terms, const Term *order, unsigned rounds) {
  TermVector points = {0};
  add_unrolled(order, rounds, &points);
  Term *list = points.count <= MAX_POINTS ? term_list(terms, points.count, points.items) : NULL;
  VECTOR_FREE(points);
  return list;
}

bool persevere(const Problem *problem, Query *query, Refinement *run) {
  Checker *checker = problem->checker;
  *query = problem_query(problem);
  *run = (Refinement){0};
  query->effort *= PATIENCE;
  solver_restart(&checker->solver, (uint64_t)REFINEMENT_UNITS * query->effort);
  for (size_t i = 0; i < ARRAY_SIZE(rounds_tried) && !solver_exhausted(&checker->solver); i++) {
    bool has_loops = false;
    for (int side = LEFT; side < SIDES; side++) {
      query->orders[side] = unrolled(checker->terms, problem->orders[side], rounds_tried[i]);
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
