#include "lctrs-core/proof/simulation.h"

#include "lctrs-core/entail/nonlinear.h"
#include "lctrs-core/proof/subsumption.h"
#include "lctrs-core/theory/theory.h"

/* For an effort of 1: the right configurations kept for one goal, and the sequents of one proof. */
enum { MAX_TRAIL = 20000, MAX_SEQUENTS = 50000 };
/* With more branches than this, the right side's infeasible ones are worth finding. */
enum { NARROW_TRAIL = 32 };

typedef struct {
  Terms *terms;
  const Query *query;
  const Goal *goal;
  Solver *solver;
  Stepper steppers[SIDES];
  Term *parameters; /* A list of the variables in the arguments of the two semantics. */
  MoveVector trail; /* What the goal's right side reaches within the bound, itself first. */
  unsigned sequents;
  SimulationResult result;
} Prover;

/* What Base and Circ ask of the right side, beside reaching an instance. */
typedef enum { DEMAND_NOTHING, DEMAND_END, DEMAND_STEP, DEMAND_DESCENT } Demand;

static void follow_right(Prover *prover) {
  MoveVector *trail = &prover->trail;
  Stepper *stepper = &prover->steppers[RIGHT];
  VECTOR_PUSH(*trail, {prover->goal->sides[RIGHT], prover->goal->constraint, NULL});
  unsigned next = 0;
  for (unsigned steps = 0; steps < prover->query->bound && next < trail->count; steps++) {
    stepper->lazy = trail->count - next <= NARROW_TRAIL;
    for (unsigned end = trail->count; next < end; next++)
      if (trail->count < MAX_TRAIL * prover->query->effort)
        stepper_successors(stepper, trail->items[next].configuration, trail->items[next].constraint,
                           trail);
  }
}

/* A constraint under which no rule applies. */
static Term *terminal(Prover *prover, int side, Term *configuration) {
  Stepper stepper = stepper_new(prover->solver, prover->query->languages[side], "end");
  MoveVector moves = {0};
  Term *stuck = stepper_successors(&stepper, configuration, prover->terms->yes, &moves);
  VECTOR_EACH (move, moves)
    stuck = move->rule->free_count ? NULL : stuck;
  VECTOR_FREE(moves);
  stepper_free(&stepper);
  return stuck ? stuck : prover->terms->no;
}

/* The lexicographic order, in which the part that falls is not negative. Having no measure is above
   every measure. */
static Term *descends(Terms *terms, const Term *from, const Term *to) {
  if (!from || !to)
    return term_bool(terms, to != NULL);
  if (!term_is_cons(from) || !term_is_cons(to))
    return terms->no;
  Term *falls = logic_and(terms, compare_less(terms, OP_LESS, to->args[0], from->args[0]),
                          compare_at_most(terms, OP_LESS, term_int(terms, 0), from->args[0]));
  return logic_or(terms, falls,
                  logic_and(terms, logic_equal(terms, from->args[0], to->args[0]),
                            descends(terms, from->args[1], to->args[1])));
}

/* The side condition of Base, Circ and Wait: the right side can reach an instance of a formula. */
static Term *reaches(Prover *prover, Term *left, const GoalVector *formulas, Demand demand) {
  Terms *terms = prover->terms;
  Term *any = terms->no;
  VECTOR_EACH (formula, *formulas) {
    if (!subsumption_possible(formula->sides[LEFT], left) ||
        (demand == DEMAND_DESCENT && !formula->measure))
      continue;
    Goal pinned = *formula;
    pinned.sides[LEFT] = subsumption_pin(terms, prover->parameters, formula->sides[LEFT]);
    for (unsigned i = demand == DEMAND_STEP; i < prover->trail.count; i++) {
      const Move *right = &prover->trail.items[i];
      if (!subsumption_possible(formula->sides[RIGHT], right->configuration))
        continue;
      Term *measure = NULL;
      Term *instance =
          subsumption_measured(terms, &pinned, subsumption_pin(terms, prover->parameters, left),
                               right->configuration, &measure);
      if (instance == terms->no)
        continue;
      if (demand == DEMAND_DESCENT)
        instance = logic_and(terms, instance, descends(terms, prover->goal->measure, measure));
      if (demand == DEMAND_END)
        instance = logic_and(terms, instance,
                             logic_and(terms, terminal(prover, LEFT, left),
                                       terminal(prover, RIGHT, right->configuration)));
      any = logic_or(terms, any,
                     stepper_choose(&prover->steppers[RIGHT],
                                    logic_and(terms, right->constraint, instance), 0));
    }
  }
  return any;
}

/* Axiom, with the solver's own arithmetic as a last resort. Otherwise records the failure. */
static bool give_up(Prover *prover, const char *failure, Term *left, Term *constraint) {
  Terms *terms = prover->terms;
  if (nonlinear_check_exactly(prover->solver, constraint, false) == SMT_UNSATISFIABLE)
    return true;
  prover->result.failure = terms_failed(terms)                ? terms->failure
                           : solver_exhausted(prover->solver) ? "the solver's budget ran out"
                                                              : failure;
  prover->result.stuck = (Goal){{left, prover->goal->sides[RIGHT]}, constraint, NULL};
  return false;
}

/* G, B |- left < right if constraint, with the guard set once `steps` is positive. */
static bool derive(Prover *prover, Term *left, Term *constraint, unsigned steps) {
  Terms *terms = prover->terms;
  const Query *query = prover->query;
  Demand unguarded = query->kind == QUERY_PARTIAL ? DEMAND_STEP : DEMAND_DESCENT;
  Term *settled = logic_or(terms, reaches(prover, left, &query->bases, DEMAND_END), /* Base */
                           reaches(prover, left, &query->goals, /* Circ and Wait */
                                   steps > 0 ? DEMAND_NOTHING : unguarded));
  Term *open = logic_and(terms, constraint, logic_not(terms, settled));
  if (!terms_failed(terms) && settled != terms->no && !stepper_feasible(prover->solver, open))
    return true; /* Axiom */
  if (++prover->sequents > MAX_SEQUENTS * query->effort || solver_exhausted(prover->solver))
    return give_up(prover, "the derivation has too many branches", left, open);

  MoveVector moves = {0}; /* Step */
  Term *stuck = stepper_successors(&prover->steppers[LEFT], left, open, &moves);
  bool derived = stuck
                     ? stuck == terms->no ||
                           give_up(prover, "the left side ends, and the right reaches no base case",
                                   left, stuck)
                     : give_up(prover, "unification is incomplete", left, open);
  if (derived && moves.count && steps == query->bound)
    derived = give_up(prover, "the step bound was reached", left, open);
  else
    VECTOR_EACH (move, moves)
      derived = derived && derive(prover, move->configuration, move->constraint, steps + 1);
  VECTOR_FREE(moves);
  return derived;
}

SimulationResult simulation_derive(const Query *query, Solver *solver, unsigned goal) {
  Prover prover = {.terms = solver->terms,
                   .query = query,
                   .goal = &query->goals.items[goal],
                   .solver = solver,
                   .steppers = {stepper_new(solver, query->languages[LEFT], "left"),
                                stepper_new(solver, query->languages[RIGHT], "right")},
                   .parameters = query_parameters(solver->terms, query),
                   .result.goal = goal};
  follow_right(&prover);
  derive(&prover, prover.goal->sides[LEFT], prover.goal->constraint, 0);
  if (terms_failed(prover.terms))
    give_up(&prover, NULL, prover.goal->sides[LEFT], prover.goal->constraint);
  for (int side = LEFT; side < SIDES; side++)
    stepper_free(&prover.steppers[side]);
  VECTOR_FREE(prover.trail);
  return prover.result;
}

static SimulationResult derive_all(const Query *query, Solver *solver) {
  SimulationResult result = {0};
  for (unsigned i = 0; i < query->goals.count && !result.failure; i++)
    result = simulation_derive(query, solver, i);
  return result;
}

SimulationResult simulation_check(const Query *query, Solver *solver) {
  SimulationResult result = derive_all(query, solver);
  if (!result.failure && query->both_ways) {
    Query mirror = query_mirror(query);
    result = derive_all(&mirror, solver);
    result.mirrored = true;
    query_free(&mirror);
  }
  return result;
}

static bool can_step(Solver *solver, Language language, Term *configuration, Term *constraint) {
  Stepper stepper = stepper_new(solver, language, "end");
  MoveVector moves = {0};
  stepper_successors(&stepper, configuration, constraint, &moves);
  bool steps = moves.count > 0;
  VECTOR_FREE(moves);
  stepper_free(&stepper);
  return steps;
}

const Goal *simulation_unfinished_base(const Query *query, Solver *solver) {
  VECTOR_EACH (base, query->bases)
    for (int side = LEFT; side < SIDES; side++)
      if (can_step(solver, query->languages[side], base->sides[side], base->constraint))
        return base;
  return NULL;
}
