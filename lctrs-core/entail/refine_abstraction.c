/* Proves a goal from ever larger slices of it and of the facts. */
#include "lctrs-core/entail/refine_abstraction.h"

#include "lctrs-core/rewrite/rewrite.h"
#include "lctrs-core/theory/theory.h"

static const struct {
  unsigned reach; /* See slice_open_difference. */
  int opening, deepening;
  unsigned rounds;
  Relevance relevance;
  unsigned size; /* A slice with more members is given up at once. */
  uint64_t limit;
} trials[] = {
    [TRY_GLANCE] = {40, 16, 30, 1, {6, 0, 0}, 2000, 40000},
    [TRY_COARSELY] = {3000, 100, 100, 1, {20, 0, 2}, 20000, 200000},
    [TRY_NEARBY] = {150, 60, 80, 1, {20, 1, 2}, 400, 60000},
    [TRY_WIDELY] = {500, 200, 300, 2, {40, 2, 3}, 600, 120000},
    [TRY_EVERYTHING] = {1500, 1500, 1500, 3, {60, 4, 5}, 200, 200000},
};

enum { COARSE_CONNECTIVES = 6000 };

/* Maps the parts of a formula to the truth values that they must have if it has the given one. */
static void settle(Terms *terms, Term *formula, bool truth, Table *truths) {
  if (formula->op == OP_NOT)
    settle(terms, formula->args[0], !truth, truths);
  else
    table_put(truths, formula, NULL, term_bool(terms, truth));
  for (unsigned i = 0; truth && formula->op == OP_AND && i < formula->arity; i++)
    settle(terms, formula->args[i], true, truths);
}

/* The first sum that has the unknown as a summand of its own, less that and its constant. */
static Term *origin_of(Terms *terms, Term *term, Term *unknown, Table *seen) {
  if (term->op == OP_VARIABLE || table_get(seen, term, NULL))
    return NULL;
  table_put(seen, term, NULL, term);
  for (unsigned i = 0; i < term->arity; i++) {
    Term *rest = term->op == OP_ADD && term->args[i] == unknown
                     ? linear_subtract(terms, term, unknown)
                     : origin_of(terms, term->args[i], unknown, seen);
    if (rest)
      return rest->op == OP_ADD && rest->args[0]->op == OP_NUMBER
                 ? linear_subtract(terms, rest, rest->args[0])
                 : rest;
  }
  return NULL;
}

/* An arbitrary address mostly occurs as its distance from one base. Making that distance the
   unknown loses no model, and spares the solver an adder for each range. */
static Term *recentred(Slice *slice, Term *formula, Term *goal) {
  Terms *terms = slice->terms;
  VECTOR_EACH (member, slice->members) {
    bool is_probe = (*member)->op == OP_UNINTERPRETED && (*member)->arity == 0;
    if ((*member)->width != 64 || (!is_probe && *member != aim_arbitrary(terms, 64)))
      continue;
    Table seen = {0};
    Term *unknown = slice_abstract(slice, *member);
    Term *origin = origin_of(terms, goal, unknown, &seen);
    table_free(&seen);
    if (origin && rewrite_replace(terms, origin, unknown, term_number(terms, 64, 0)) == origin)
      return rewrite_replace(terms, formula, unknown, linear_subtract(terms, unknown, origin));
  }
  return formula;
}

Term *trial_formula(Facts *facts, const Path *path, Aim aim, Trial trial, Slice *slice) {
  Terms *terms = facts->solver->terms;
  *slice = (Slice){.terms = terms, .coarse = trial == TRY_COARSELY, .bytes = trial >= TRY_WIDELY};
  for (const Path *above = path; above->parent; above = above->parent)
    settle(terms, above->condition, true, &slice->truths);
  if (aim.parts[0])
    slice_open_difference(slice, aim.parts[0], aim.parts[1], trials[trial].reach);
  else
    slice_open(slice, aim.goal, trials[trial].opening, false);
  Table taken = {0};
  TermVector parts = {0};
  VECTOR_PUSH(parts, logic_not(terms, aim.goal));
  slice_connect(slice, parts.items[0], 1);
  slice_deepen(slice, trials[trial].deepening, trial == TRY_GLANCE);
  for (unsigned round = 0; round < trials[trial].rounds; round++) {
    if (round > 0)
      slice_deepen(slice, trials[trial].deepening / 2, false);
    facts_select(facts, path, slice, trials[trial].relevance, &taken, &parts);
  }
  slice->through_choices = !aim.parts[0] || !aim.parts[0]->width;
  if (slice->coarse)
    slice_deepen(slice, COARSE_CONNECTIVES, true);
  VECTOR_EACH (part, parts)
    *part = slice_abstract(slice, *part);
  if (!slice->coarse)
    slice_relate(slice);
  Term *formula = logic_and(terms, logic_all(terms, parts.count, parts.items),
                            logic_all(terms, slice->lemmas.count, slice->lemmas.items));
  if (!slice->coarse)
    formula = recentred(slice, formula, parts.items[0]);
  VECTOR_FREE(parts);
  table_free(&taken);
  return formula;
}

bool trial_prove(Facts *facts, const Path *path, Aim aim, Trial least, Trial most) {
  Solver *solver = facts->solver;
  if (aim.goal == solver->terms->yes)
    return true;
  SmtAnswer answer = SMT_SATISFIABLE;
  for (Trial trial = least; trial <= most && !solver_exhausted(solver); trial++) {
    if (trial == TRY_COARSELY)
      continue;
    if (answer == SMT_UNDECIDED)
      break;
    unsigned undecided = solver->undecided;
    Slice slice;
    Term *formula = trial_formula(facts, path, aim, trial, &slice);
    bool too_large =
        formula->op != OP_BOOL && slice.members.count > trials[trial].size * facts->effort;
    slice_free(&slice);
    uint64_t limit = trials[most].limit * facts->effort;
    if (too_large)
      answer = SMT_UNDECIDED;
    else
      answer = solver_check(solver, formula, limit, false);
    if (answer == SMT_UNSATISFIABLE)
      return true;
    /* A proof seldom survives a few queries that are too hard, so each brings its end nearer. */
    if (answer == SMT_UNDECIDED && solver->undecided > undecided)
      solver->spent += limit / 2;
  }
  return false;
}
