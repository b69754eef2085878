#include "lctrs-core/tactics/simulation.h"

#include "lctrs-core/constrained/stepper.h"
#include "limits/limits.h"

typedef struct {
  Terms *terms;
  const Query *query;
  Solver *solver;
  const Theorem *theorem;
  unsigned sequents;
  SimulationResult result;
} Prover;

/* Steps the right side as far as the bound. */
static void follow_right(Prover *prover, const Branch *start) {
  BranchVector trail = {0};
  Step step = {0};
  VECTOR_PUSH(trail, start);
  unsigned next = 0;
  for (unsigned steps = 0; steps < prover->query->bound && next < trail.count; steps++) {
    step.is_lazy = trail.count - next <= SIMULATION_NARROW;
    for (unsigned end = trail.count; next < end; next++) {
      if (trail.count >= SIMULATION_TRAIL * prover->query->effort)
        continue;
      prover->theorem = rule_step(prover->theorem, trail.items[next], &step);
      VECTOR_EACH (successor, step.successors)
        VECTOR_PUSH(trail, *successor);
    }
  }
  VECTOR_FREE(step.successors);
  VECTOR_FREE(trail);
}

static bool by_axiom(Prover *prover, const Branch *left, AbstractionLevel most) {
  const Theorem *owing = rule_axiom(prover->theorem, left);
  const Theorem *next = rule_discharge(owing, theorem_obligations(owing)->item, most);
  if (next != owing)
    prover->theorem = next;
  return next != owing;
}

static bool fail(Prover *prover, const char *failure, Term *left, Term *constraint) {
  Terms *terms = prover->terms;
  prover->result.failure = terms_failed(terms)                ? terms->failure
                           : solver_exhausted(prover->solver) ? "the solver's budget ran out"
                                                              : failure;
  Term *right = prover->query->goals.items[prover->result.goal].sides[RIGHT];
  prover->result.stuck = (Goal){{left, right}, constraint, NULL};
  return false;
}

/* Axiom, with the solver's own arithmetic as a last resort. Otherwise records the failure. */
static bool give_up(Prover *prover, const char *failure, const Branch *left) {
  return by_axiom(prover, left, TRY_EVERYTHING) ||
         fail(prover, failure, left->configuration, path_beyond(prover->terms, left->path, NULL));
}

static bool derive(Prover *prover, const Branch *left, unsigned steps) {
  const Query *query = prover->query;
  const Branch *whole = left;
  prover->theorem = rule_base(prover->theorem, &left, NULL);
  if (left)
    prover->theorem = rule_circ(prover->theorem, &left);
  if (left && steps == 0 && query->kind == QUERY_FULL)
    prover->theorem = rule_wait(prover->theorem, &left);
  if (!left ||
      (!terms_failed(prover->terms) && left != whole && by_axiom(prover, left, TRY_WIDELY)))
    return true;
  if (++prover->sequents > SIMULATION_SEQUENTS * query->effort || solver_exhausted(prover->solver))
    return give_up(prover, "the derivation has too many branches", left);

  Step step = {0};
  const Theorem *before = prover->theorem;
  prover->theorem = rule_step(before, left, &step);
  const char *obstacle = NULL;
  LIST_EACH (Flaw, flaw, theorem_flaws(prover->theorem))
    obstacle = flaw->reason;
  bool derived = true;
  VECTOR_EACH (next, step.successors)
    if (derived && !obstacle && (*next)->is_terminal)
      derived = give_up(prover, "the left side ends, and the right reaches no base case", *next);
    else if (derived && !obstacle && steps == query->bound)
      obstacle = "the step bound was reached";
    else if (derived && !obstacle)
      derived = derive(prover, *next, steps + 1);
  VECTOR_FREE(step.successors);
  if (!obstacle)
    return derived;
  prover->theorem = before;
  return give_up(prover, obstacle, left);
}

/* The result has a Theorem in any case. */
static SimulationResult derive_formula(const Query *query, Solver *solver, unsigned goal) {
  const Branch *branches[SIDES];
  Prover prover = {solver->terms, query, solver, theorem_start(query, goal, solver, branches),
                   .result.goal = goal};
  if (branches[LEFT]) {
    follow_right(&prover, branches[RIGHT]);
    derive(&prover, branches[LEFT], 0);
  }
  if (terms_failed(prover.terms))
    fail(&prover, NULL, query->goals.items[goal].sides[LEFT], query->goals.items[goal].constraint);
  prover.result.theorem = prover.theorem;
  return prover.result;
}

bool simulation_derives(const Query *query, Solver *solver, unsigned goal) {
  SimulationResult result = derive_formula(query, solver, goal);
  theorem_free(result.theorem);
  return !result.failure;
}

static SimulationResult derive_all(const Query *query, Solver *solver) {
  VECTOR(const Theorem *) theorems = {0};
  SimulationResult result = {0};
  while (theorems.count < query->goals.count && !result.failure) {
    result = derive_formula(query, solver, theorems.count);
    VECTOR_PUSH(theorems, result.theorem);
  }
  result.theorem = result.failure ? NULL : rule_coinduction(theorems.items, theorems.count);
  for (unsigned i = !result.failure; i < theorems.count; i++)
    theorem_free(theorems.items[i]);
  VECTOR_FREE(theorems);
  return result;
}

SimulationResult simulation_check(const Query *query, Solver *solver) {
  SimulationResult forwards = derive_all(query, solver);
  if (forwards.failure || !query->both_ways)
    return forwards;
  Query mirror = query_mirror(query);
  SimulationResult result = derive_all(&mirror, solver);
  query_free(&mirror);
  const Theorem *backwards = result.theorem;
  result.mirrored = true;
  result.theorem = backwards ? rule_equivalence(forwards.theorem, backwards) : NULL;
  theorem_free(backwards ? backwards : forwards.theorem);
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
