/* The derivative of a constrained term, modulo axiomatized symbols. */
#include "lctrs-core/constrained/stepper.h"

#include "lctrs-core/entail/nonlinear.h"
#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

Stepper stepper_new(Solver *solver, Language language, const char *name) {
  return (Stepper){
      .solver = solver,
      .derivative = {.language = language, .fresh_prefix = term_id(solver->terms, name)}};
}

void stepper_free(Stepper *stepper) {
  derivative_free(&stepper->derivative);
}

bool stepper_feasible(Solver *solver, Term *constraint) {
  return nonlinear_check(solver, constraint, false) != SMT_UNSATISFIABLE;
}

static bool is_kept(const Stepper *stepper, Term *constraint) {
  return stepper->lazy ? constraint != stepper->solver->terms->no
                       : stepper_feasible(stepper->solver, constraint);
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
  unsigned first_free = derivative->fresh_count;
  derivative_compute(terms, derivative, configuration, false);
  if (terms_failed(terms))
    return NULL;
  if (derivative->blocker)
    return unfold(stepper, configuration, constraint, moves, unfoldings);
  Term *enabled = terms->no;
  VECTOR_EACH (successor, derivative->successors) {
    Term *condition = derivative_guard(terms, derivative, successor);
    Term *within = logic_and(terms, constraint, condition);
    enabled = logic_or(terms, enabled, stepper_choose(stepper, condition, first_free));
    if (within == constraint || is_kept(stepper, within))
      VECTOR_PUSH(*moves, {successor->configuration, within, successor->rule});
  }
  Term *stuck = logic_and(terms, constraint, logic_not(terms, enabled));
  return is_kept(stepper, stuck) ? stuck : terms->no;
}

Term *stepper_successors(Stepper *stepper, Term *configuration, Term *constraint,
                         MoveVector *moves) {
  return successors(stepper, configuration, constraint, moves, SUCCESSOR_UNFOLDINGS);
}
