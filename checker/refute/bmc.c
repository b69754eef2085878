/* Bounded model checking: looks for a counterexample among the admissible runs with few iterations
   of each loop. The solver only proposes; a finding is what the replay shows. */
#include "checker/refute/refute.h"

#include "checker/refute/unrolled.h"
#include "lctrs-core/entail/abstraction.h"
#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

static const unsigned iterations_tried[] = {BMC_ITERATIONS};

static bool execute(const Problem *problem, int side, unsigned iterations, Unrolled *runs) {
  const Checker *checker = problem->checker;
  return unrolled_run(runs, checker->terms,
                      (Unrolling){.language = checker->language,
                                  .start = replay_start(problem, side, problem->arguments.items),
                                  .order = problem->orders[side],
                                  .iterations = iterations,
                                  .step_limit = (uint64_t)BMC_STEPS * checker->effort});
}

static Term *admissible_arguments(const Problem *problem) {
  Terms *terms = problem->checker->terms;
  Term *all = terms->yes;
  for (unsigned i = 0; i < problem->arguments.count; i++)
    all = logic_and(terms, all, replay_admits_argument(problem, i));
  return all;
}

static Term *ends_differently(const Problem *problem, Unrolled *runs) {
  Terms *terms = problem->checker->terms;
  Term *any = terms->no;
  VECTOR_EACH (left, runs[LEFT].executor.leaves) {
    Term *ends = terms->no;
    Term *agrees = terms->no;
    VECTOR_EACH (right, runs[RIGHT].executor.leaves) {
      if (path_excludes(left->path, right->path))
        continue;
      Term *both[] = {left->configuration, right->configuration};
      Term *reached = unrolled_takes(&runs[RIGHT], right->path);
      ends = logic_or(terms, ends, reached);
      agrees = logic_or(terms, agrees,
                        logic_and(terms, reached, problem_apply(problem, "ends_agree", 2, both)));
    }
    Term *parts[] = {unrolled_takes(&runs[LEFT], left->path), ends, logic_not(terms, agrees)};
    any = logic_or(terms, any, logic_all(terms, ARRAY_SIZE(parts), parts));
  }
  return any;
}

/* GCC may take it that the environment never stops a run at a volatile access. */
static Term *ends_for_good(const Problem *problem, Unrolled *runs) {
  Terms *terms = problem->checker->terms;
  Term *any = terms->no;
  VECTOR_EACH (leaf, runs->executor.leaves)
    if (problem_apply(problem, "ends_for_good", 1, &leaf->configuration) == terms->yes)
      any = logic_or(terms, any, unrolled_takes(runs, leaf->path));
  return any;
}

static void collect_inputs(Term *term, Table *seen, TermVector *inputs) {
  if (table_get(seen, term, NULL) || inputs->count >= BMC_SHRUNK_INPUTS)
    return;
  table_put(seen, term, NULL, term);
  for (unsigned i = 0; i < term->arity; i++)
    collect_inputs(term->args[i], seen, inputs);
  if (term->op == OP_LOAD || (term->op == OP_UNINTERPRETED && term->width && term->arity))
    VECTOR_PUSH(*inputs, term);
}

/* Confines one input after another to the smallest of a few ranges that still has a model. */
static Term *shrink(const Problem *problem, Term *formula) {
  static const struct {
    int64_t least, span;
  } ranges[] = {{0, 0},  {0, 1},   {0, 3},      {0, 15},   {-16, 15},
                {0, 63}, {0, 255}, {-256, 255}, {0, 65535}};
  Solver *solver = &problem->checker->solver;
  Terms *terms = solver->terms;
  TermVector inputs = {0};
  Table seen = {0};
  VECTOR_EACH (argument, problem->arguments)
    VECTOR_PUSH(inputs, *argument);
  collect_inputs(formula, &seen, &inputs);
  VECTOR_EACH (input, inputs)
    for (size_t i = 0; i < ARRAY_SIZE(ranges); i++) {
      Term *small = compare_at_most(terms, OP_ULT, linear_offset(terms, *input, -ranges[i].least),
                                    term_number(terms, (*input)->width, ranges[i].span));
      Term *narrower = logic_and(terms, formula, small);
      SmtAnswer answer = solver_check(solver, narrower, BMC_SHRINK_UNITS, false);
      formula = answer == SMT_SATISFIABLE ? narrower : formula;
      if (answer != SMT_UNSATISFIABLE)
        break;
    }
  VECTOR_FREE(inputs);
  table_free(&seen);
  return formula;
}

static const Counterexample *replay(const Problem *problem) {
  Model model = {.terms = problem->checker->terms, .solver = &problem->checker->solver};
  const Counterexample *outcome =
      replay_judge(problem, &model, BMC_STEPS * problem->checker->effort);
  model_free(&model);
  return outcome;
}

/* Sets *hopeless when a larger search would be in vain. */
static const Counterexample *solve(const Problem *problem, Term *formula, bool *hopeless) {
  Checker *checker = problem->checker;
  Solver *solver = &checker->solver;
  uint64_t limit = (uint64_t)BMC_QUERY_UNITS * checker->effort;
  formula = abstraction_unfold_all(
      checker->terms, formula, BMC_TERMS * checker->effort / (problem->size > LARGE_PAIR ? 2 : 1));
  SmtAnswer answer = formula ? solver_check(solver, formula, limit, true) : SMT_UNDECIDED;
  *hopeless |= answer != SMT_UNSATISFIABLE;
  const Counterexample *found = answer == SMT_SATISFIABLE ? replay(problem) : NULL;
  if (!found)
    return NULL;
  solver->budget = solver->spent + BMC_UNITS;
  formula = shrink(problem, formula);
  solver->budget = solver->spent + limit;
  const Counterexample *smaller =
      solver_check(solver, formula, limit, true) == SMT_SATISFIABLE ? replay(problem) : NULL;

  return smaller ? smaller : found;
}

static const Counterexample *search(const Problem *problem, Unrolled *runs, bool may_differ,
                                    bool *hopeless) {
  Terms *terms = problem->checker->terms;
  Term *parts[] = {admissible_arguments(problem), runs[LEFT].admissible, runs[LEFT].defined,
                   runs[RIGHT].admissible};
  Term *allowed = terms_failed(terms) ? terms->no : logic_all(terms, ARRAY_SIZE(parts), parts);
  const Counterexample *found = NULL;
  if (may_differ && allowed != terms->no) {
    Term *differ = logic_and(terms, runs[RIGHT].defined, ends_differently(problem, runs));
    found = solve(problem, logic_and(terms, allowed, differ), hopeless);
  }
  Term *fails =
      logic_and(terms, ends_for_good(problem, &runs[LEFT]), logic_not(terms, runs[RIGHT].defined));
  bool too_hard = problem->checker->solver.undecided > 0;
  return found || too_hard ? found : solve(problem, logic_and(terms, allowed, fails), hopeless);
}

const Counterexample *bmc_find(const Problem *problem, bool may_differ, Coverage *coverage) {
  Checker *checker = problem->checker;
  solver_restart(&checker->solver,
                 (uint64_t)BMC_UNITS * checker->effort / (problem->size > LARGE_PAIR ? 4 : 1));

  const Counterexample *found = NULL;
  bool hopeless = false;
  uint64_t last_steps = 0;
  for (size_t i = 0; i < ARRAY_SIZE(iterations_tried) && !found && !hopeless; i++) {
    Unrolled runs[SIDES] = {0};
    hopeless = !execute(problem, LEFT, iterations_tried[i], &runs[LEFT]) ||
               !execute(problem, RIGHT, iterations_tried[i], &runs[RIGHT]) ||
               runs[LEFT].executor.steps + runs[RIGHT].executor.steps == last_steps;
    last_steps = runs[LEFT].executor.steps + runs[RIGHT].executor.steps;
    found = hopeless ? NULL : search(problem, runs, may_differ, &hopeless);
    coverage->iterations = hopeless ? coverage->iterations : iterations_tried[i];
    for (int side = LEFT; side < SIDES; side++)
      unrolled_free(&runs[side]);
  }

  return found;
}
