#include "lctrs-core/proof/simulation.h"

#include "lctrs-core/proof/subsumption.h"
#include "lctrs-core/theory/theory.h"

/* For an effort of 1: the right configurations kept for one goal, and the sequents of one proof. */
enum { MAX_TRAIL = 2000, MAX_SEQUENTS = 20000 };

typedef struct {
  Terms *terms;
  const Query *query;
  Solver *solver;
  Stepper steppers[SIDES];
  MoveVector trail; /* What the goal's right side reaches within the bound, itself first. */
  unsigned sequents;
  SimulationResult result;
} Prover;

static void follow_right(Prover *prover, const Goal *goal) {
  MoveVector *trail = &prover->trail;
  trail->count = 0;
  VECTOR_PUSH(*trail, {goal->sides[RIGHT], goal->constraint, NULL});
  unsigned next = 0;
  for (unsigned steps = 0; steps < prover->query->bound; steps++)
    for (unsigned end = trail->count;
         next < end && trail->count < MAX_TRAIL * prover->query->effort; next++)
      stepper_successors(&prover->steppers[RIGHT], trail->items[next].configuration,
                         trail->items[next].constraint, trail);
}

/* The constraint under which no rule applies. Where that is not known, false. */
static Term *terminal(Prover *prover, int side, Term *configuration, Term *constraint) {
  MoveVector moves = {0};
  Stepper *stepper = &prover->steppers[side];
  unsigned fresh = stepper->derivative.fresh_count;
  Term *stuck = stepper_successors(stepper, configuration, constraint, &moves);
  VECTOR_FREE(moves);
  return stuck && stepper->derivative.fresh_count == fresh ? stuck : prover->terms->no;
}

/* The side condition of Base and Circ: the right side can reach an instance of one of the formulas,
   in at least `first` steps. */
static Term *reaches(Prover *prover, Term *left, const GoalVector *formulas, unsigned first) {
  Terms *terms = prover->terms;
  Term *any = terms->no;
  VECTOR_EACH (formula, *formulas) {
    if (!subsumption_possible(formula->sides[LEFT], left))
      continue;
    for (unsigned i = first; i < prover->trail.count; i++) {
      const Move *right = &prover->trail.items[i];
      Term *instance = subsumption(terms, formula, left, right->configuration);
      if (instance != terms->no && formulas == &prover->query->bases)
        instance = logic_and(terms, instance,
                             logic_and(terms, terminal(prover, LEFT, left, terms->yes),
                                       terminal(prover, RIGHT, right->configuration, terms->yes)));
      any = logic_or(terms, any, logic_and(terms, right->constraint, instance));
    }
  }
  return any;
}

static bool fail(Prover *prover, const char *failure, Term *left, Term *constraint) {
  prover->result.failure = terms_failed(prover->terms) ? prover->terms->failure : failure;
  prover->result.stuck = (Goal){{left, prover->trail.items->configuration}, constraint};
  return false;
}

/* G, B |- left < right if constraint, with the guard set once `steps` is positive. */
static bool derive(Prover *prover, Term *left, Term *constraint, unsigned steps, bool may_step) {
  Terms *terms = prover->terms;
  const Query *query = prover->query;
  Term *settled = reaches(prover, left, &query->bases, 0); /* Base */
  if (steps > 0 || query->kind == QUERY_PARTIAL)           /* Circ */
    settled = logic_or(terms, settled, reaches(prover, left, &query->goals, steps == 0));
  Term *open = logic_and(terms, constraint, logic_not(terms, settled));
  if (!terms_failed(terms) && !stepper_feasible(prover->solver, open)) /* Axiom */
    return true;
  if (!may_step)
    return fail(prover, "the left side ends outside the base cases", left, open);
  if (steps == query->bound || ++prover->sequents > MAX_SEQUENTS * query->effort)
    return fail(prover, "the step bound was reached", left, open);

  MoveVector moves = {0}; /* Step */
  Term *stuck = stepper_successors(&prover->steppers[LEFT], left, open, &moves);
  bool derived = stuck ? stuck == terms->no || derive(prover, left, stuck, steps, false)
                       : fail(prover, "unification is incomplete", left, open);
  VECTOR_EACH (move, moves)
    derived = derived && derive(prover, move->configuration, move->constraint, steps + 1, true);
  VECTOR_FREE(moves);
  return derived;
}

SimulationResult simulation_check(const Query *query, Solver *solver) {
  Prover prover = {.terms = solver->terms, .query = query, .solver = solver};
  for (int side = LEFT; side < SIDES; side++)
    prover.steppers[side] =
        (Stepper){solver,
                  {.language = query->languages[side],
                   .fresh_prefix = term_id(solver->terms, side ? "right" : "left")}};
  for (unsigned i = 0; i < query->goals.count && !prover.result.failure; i++) {
    const Goal *goal = &query->goals.items[i];
    prover.result.goal = i;
    follow_right(&prover, goal);
    derive(&prover, goal->sides[LEFT], goal->constraint, 0, true);
  }
  for (int side = LEFT; side < SIDES; side++)
    derivative_free(&prover.steppers[side].derivative);
  VECTOR_FREE(prover.trail);
  return prover.result;
}
