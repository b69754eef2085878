/* Proves a goal from ever larger slices of it and of the facts. */
#include "lctrs-core/solve/facts.h"

#include "lctrs-core/theory/memory.h"

static const struct {
  unsigned reach; /* See slice_open_difference. */
  int opening, deepening;
  unsigned rounds;
  Relevance relevance;
  uint64_t limit;
} trials[] = {
    [TRY_GLANCE] = {40, 16, 30, 1, {6, 0, 0}, 60000},
    [TRY_COARSELY] = {1000, 100, 200, 1, {20, 0, 2}, 100000},
    [TRY_NEARBY] = {150, 60, 80, 1, {20, 1, 2}, 150000},
    [TRY_WIDELY] = {500, 200, 300, 2, {40, 2, 3}, 300000},
    [TRY_EVERYTHING] = {1500, 1500, 1500, 3, {60, 4, 5}, 500000},
};

/* A goal, and two of its parts that are expected to have much in common. */
typedef struct {
  Term *goal, *parts[2];
} Aim;

static Term *arbitrary(Terms *terms, unsigned width) {
  Term *name[] = {terms->nil, terms->nil};
  return term_variable(terms, term_list(terms, 2, name), terms_sort(terms, SORT_BITS), width);
}

/* For an arbitrary byte of the range, with the facts about the same class taken at that byte. */
static Aim aim_typed(Facts *facts, const Path *path, Term *goal) {
  Terms *terms = facts->solver->terms;
  Term *start = goal->args[1];
  Term *length = goal->args[2];
  Term *class = goal->args[3];
  unsigned width = term_is_small(length) ? 64 - __builtin_clzll((length->value - 1) | 1) : 64;
  Term *offset = bits_zext(terms, arbitrary(terms, width), 64);
  Term *byte = term_is_value(length, 1) ? start : linear_add(terms, start, offset);
  Table done = {0};
  Term *known = memory_contains(terms, start, length, byte);
  unsigned found = 0;
  for (int exact = 1; exact >= 0 && !found; exact--)
    VECTOR_EACH (condition, facts->conditions) {
      Term *const *args = (*condition)->args;
      if ((*condition)->op != OP_TYPED || args[3] != class || (exact && args[1] != start))
        continue;
      Term *inside = memory_contains(terms, args[1], args[2], byte);
      Term *guard = logic_and(terms, inside, facts_guard(facts, path, *condition));
      if (guard != terms->no && found++ < (exact ? 24 : 6))
        known = logic_and(
            terms, known,
            logic_implies(terms, guard, memory_permits(terms, args[0], byte, class, &done, NULL)));
    }
  Term *wanted = memory_permits(terms, goal->args[0], byte, class, &done, NULL);
  table_free(&done);
  return (Aim){logic_implies(terms, known, wanted), {known, wanted}};
}

/* For an arbitrary byte and an arbitrary class. */
static Aim aim_laxer(Terms *terms, Term *goal) {
  Table done = {0};
  TermVector sets = {0};
  Term *byte = arbitrary(terms, 64);
  Term *known = memory_permits(terms, goal->args[0], byte, NULL, &done, &sets);
  Term *wanted = memory_permits(terms, goal->args[1], byte, NULL, &done, &sets);
  Term *inclusions = terms->yes;
  for (unsigned i = 0; i < sets.count; i += 2)
    for (unsigned j = 0; j < sets.count; j += 2)
      if (i != j && memory_readers_within(sets.items[i], sets.items[j]))
        inclusions = logic_and(terms, inclusions,
                               logic_implies(terms, sets.items[i + 1], sets.items[j + 1]));
  table_free(&done);
  VECTOR_FREE(sets);
  known = logic_and(terms, inclusions, known);
  return (Aim){logic_implies(terms, known, wanted), {known, wanted}};
}

static Aim aim_at(Facts *facts, const Path *path, Term *goal) {
  Terms *terms = facts->solver->terms;
  if (goal->op == OP_TYPED)
    return aim_typed(facts, path, goal);
  if (goal->op == OP_LAXER)
    return aim_laxer(terms, goal);
  if (goal->op == OP_AGREE || (goal->op == OP_EQUAL && goal->args[0]->sort->kind == SORT_MEMORY)) {
    Term *byte = goal->op == OP_AGREE ? goal->args[2] : arbitrary(terms, 64);
    Term *a = memory_load(terms, goal->args[0], byte, 1);
    Term *b = memory_load(terms, goal->args[1], byte, 1);
    return (Aim){logic_equal(terms, a, b), {a, b}};
  }
  const Term *atom = goal->op == OP_NOT ? goal->args[0] : goal;
  if (atom->op == OP_EQUAL && !term_is_literal(atom->args[0]) && !term_is_literal(atom->args[1]))
    return (Aim){goal, {atom->args[0], atom->args[1]}};
  return (Aim){.goal = goal};
}

/* Maps the parts of a formula to the truth values that they must have if it has the given one. */
static void settle(Terms *terms, Term *formula, bool truth, Table *truths) {
  if (formula->op == OP_NOT)
    settle(terms, formula->args[0], !truth, truths);
  else
    table_put(truths, formula, NULL, term_bool(terms, truth));
  for (unsigned i = 0; truth && formula->op == OP_AND && i < formula->arity; i++)
    settle(terms, formula->args[i], true, truths);
}

static Term *counterexamples(Facts *facts, const Path *path, Aim aim, Trial trial) {
  Terms *terms = facts->solver->terms;
  Slice slice = {.terms = terms, .coarse = trial == TRY_COARSELY, .bytes = trial >= TRY_WIDELY};
  for (const Path *above = path; above->parent; above = above->parent)
    settle(terms, above->condition, true, &slice.truths);
  if (aim.parts[0]) {
    slice_open_difference(&slice, aim.parts[0], aim.parts[1], trials[trial].reach);
    slice_connect(&slice, aim.goal, 1);
  } else {
    slice_open(&slice, aim.goal, trials[trial].opening, false);
  }
  slice_deepen(&slice, trials[trial].deepening, trial == TRY_GLANCE);
  Table taken = {0};
  TermVector parts = {0};
  VECTOR_PUSH(parts, logic_not(terms, aim.goal));
  slice_connect(&slice, parts.items[0], 0);
  for (unsigned round = 0; round < trials[trial].rounds; round++) {
    if (round > 0)
      slice_deepen(&slice, trials[trial].deepening / 2, false);
    facts_select(facts, path, &slice, trials[trial].relevance, &taken, &parts);
  }
  VECTOR_EACH (part, parts)
    *part = slice_abstract(&slice, *part);
  Term *formula = logic_and(terms, logic_all(terms, parts.count, parts.items),
                            logic_all(terms, slice.lemmas.count, slice.lemmas.items));
  VECTOR_FREE(parts);
  table_free(&taken);
  slice_free(&slice);
  return formula;
}

static bool solve(Facts *facts, const Path *path, Aim aim, Trial least, Trial most) {
  Solver *solver = facts->solver;
  if (aim.goal == solver->terms->yes)
    return true;
  SmtAnswer answer = SMT_SATISFIABLE;
  for (Trial trial = least; trial <= most && answer == SMT_SATISFIABLE; trial++) {
    if (solver_exhausted(solver))
      return false;
    Term *formula = counterexamples(facts, path, aim, trial);
    if (trial != TRY_COARSELY)
      answer = solver_check(solver, formula, trials[most].limit, false);
    else if (solver_refutes_coarsely(solver, formula, trials[trial].limit))
      return true;
  }
  return answer == SMT_UNSATISFIABLE;
}

/* Memories are most often equal because the same writes were made, which is far easier to see. */
static bool have_same_shape(Facts *facts, const Path *path, const Term *goal, Trial most) {
  Terms *terms = facts->solver->terms;
  if ((goal->op != OP_EQUAL && goal->op != OP_AGREE && goal->op != OP_LAXER) ||
      goal->args[0]->sort->kind != SORT_MEMORY || goal->args[1]->sort->kind != SORT_MEMORY)
    return false;
  Term *a = memory_shape(terms, goal->args[0]);
  Term *b = memory_shape(terms, goal->args[1]);
  return solve(facts, path, (Aim){logic_equal(terms, a, b), {a, b}}, TRY_COARSELY,
               most > TRY_NEARBY ? TRY_NEARBY : TRY_COARSELY);
}

bool facts_entail(Facts *facts, const Path *path, Term *goal, Trial most) {
  Terms *terms = facts->solver->terms;
  if (terms_failed(terms))
    return false;
  if (!path || goal == terms->yes || facts_contain(facts, path, goal))
    return true;
  if (goal->op == OP_AND) {
    for (unsigned i = 0; i < goal->arity; i++)
      if (!facts_entail(facts, path, goal->args[i], most))
        return false;
    return true;
  }
  /* The usable facts only grow, so what was proved stays so. */
  const Path *proved = table_get(&facts->proved, goal, NULL);
  if (proved && path_within(path, proved))
    return true;
  if (most == TRY_SYNTAX || !(have_same_shape(facts, path, goal, most) ||
                              solve(facts, path, aim_at(facts, path, goal), TRY_GLANCE, most)))
    return false;
  table_put(&facts->proved, goal, NULL, path);
  return true;
}
