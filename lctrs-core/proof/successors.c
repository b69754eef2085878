/* The derivative of a constrained term, modulo axiomatized symbols. */
#include "lctrs-core/proof/simulation.h"

#include "lctrs-core/theory/theory.h"

enum { MAX_UNFOLDINGS = 8, QUERY_UNITS = 2000000 };

bool stepper_feasible(Solver *solver, Term *constraint) {
  return solver_check(solver, constraint, QUERY_UNITS, false) != SMT_UNSATISFIABLE;
}

static Term *successors(Stepper *stepper, Term *configuration, Term *constraint, MoveVector *moves,
                        int unfoldings);

/* Splits on the axioms of the subterm that blocks unification. They must cover the constraint. */
static Term *unfold(Stepper *stepper, Term *configuration, Term *constraint, MoveVector *moves,
                    int unfoldings) {
  Terms *terms = stepper->solver->terms;
  Term *blocker = stepper->derivative.blocker;
  CaseVector cases = {0};
  Term *stuck = unfoldings > 0 && rewrite_unfold(terms, blocker, &cases) ? terms->no : NULL;
  Term *uncovered = constraint;
  for (unsigned i = 0; i < cases.count && stuck; i++) {
    Term *within = logic_and(terms, constraint, cases.items[i].condition);
    uncovered = logic_and(terms, uncovered, logic_not(terms, cases.items[i].condition));
    if (!stepper_feasible(stepper->solver, within))
      continue;
    Term *unfolded = rewrite_replace(terms, configuration, blocker, cases.items[i].term);
    Term *more = successors(stepper, unfolded, within, moves, unfoldings - 1);
    stuck = more ? logic_or(terms, stuck, more) : NULL;
  }
  VECTOR_FREE(cases);
  return stuck && !stepper_feasible(stepper->solver, uncovered) ? stuck : NULL;
}

static Term *successors(Stepper *stepper, Term *configuration, Term *constraint, MoveVector *moves,
                        int unfoldings) {
  Terms *terms = stepper->solver->terms;
  Derivative *derivative = &stepper->derivative;
  derivative_compute(terms, derivative, configuration, false);
  if (terms_failed(terms))
    return NULL;
  if (derivative->blocker)
    return unfold(stepper, configuration, constraint, moves, unfoldings);
  Term *stuck = constraint;
  VECTOR_EACH (successor, derivative->successors) {
    /* Outside a refinement, a rule whose requirements fail does not apply. */
    Term *condition = successor->condition;
    for (unsigned i = successor->first_requirement; i < successor->end_requirement; i++)
      condition = logic_and(terms, condition, derivative->requirements.items[i].condition);
    Term *within = logic_and(terms, constraint, condition);
    stuck = logic_and(terms, stuck, logic_not(terms, condition));
    if (within == constraint || stepper_feasible(stepper->solver, within))
      VECTOR_PUSH(*moves, {successor->configuration, within, successor->rule});
  }
  return stepper_feasible(stepper->solver, stuck) ? stuck : terms->no;
}

Term *stepper_successors(Stepper *stepper, Term *configuration, Term *constraint,
                         MoveVector *moves) {
  return successors(stepper, configuration, constraint, moves, MAX_UNFOLDINGS);
}
