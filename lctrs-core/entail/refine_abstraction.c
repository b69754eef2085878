/* Proves a goal from ever larger abstractions of it and of the facts. */
#include "lctrs-core/entail/refine_abstraction.h"

#include "lctrs-core/rewrite/rewrite.h"
#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

static const struct {
  unsigned reach; /* See abstraction_open_difference. */
  int opening, deepening;
  unsigned sweeps;
  Relevance relevance;
  unsigned size; /* An abstraction with more members is given up at once. */
  uint64_t limit;
} levels[] = {[TRY_GLANCE] = ABSTRACTION_LEVELS};

/* Maps the parts of a formula to the truth values that they must have if it has the given one. */
static void add_truths(Terms *terms, Term *formula, bool truth, Table *truths) {
  if (formula->op == OP_NOT)
    add_truths(terms, formula->args[0], !truth, truths);
  else
    table_put(truths, formula, NULL, term_bool(terms, truth));
  for (unsigned i = 0; truth && formula->op == OP_AND && i < formula->arity; i++)
    add_truths(terms, formula->args[i], true, truths);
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
static Term *recentred(Abstraction *abstraction, Term *formula, Term *goal) {
  Terms *terms = abstraction->terms;
  VECTOR_EACH (member, abstraction->members) {
    bool is_probe = (*member)->op == OP_UNINTERPRETED && (*member)->arity == 0;
    if ((*member)->width != 64 || (!is_probe && *member != skolem_arbitrary(terms, 64)))
      continue;
    Table seen = {0};
    Term *unknown = abstraction_abstract(abstraction, *member);
    Term *origin = origin_of(terms, goal, unknown, &seen);
    table_free(&seen);
    if (origin && rewrite_replace(terms, origin, unknown, term_number(terms, 64, 0)) == origin)
      return rewrite_replace(terms, formula, unknown, linear_subtract(terms, unknown, origin));
  }
  return formula;
}

Term *level_formula(Context *facts, const Path *path, Skolemized skolemized, AbstractionLevel level,
                    Abstraction *abstraction) {
  Terms *terms = facts->solver->terms;
  *abstraction =
      (Abstraction){.terms = terms, .coarse = level == TRY_COARSELY, .bytes = level >= TRY_WIDELY};
  for (const Path *above = path; above->parent; above = above->parent)
    add_truths(terms, above->condition, true, &abstraction->truths);
  if (skolemized.parts[0])
    abstraction_open_difference(abstraction, skolemized.parts[0], skolemized.parts[1],
                                levels[level].reach);
  else
    abstraction_open(abstraction, skolemized.goal, levels[level].opening, false);
  Table taken = {0};
  TermVector parts = {0};
  VECTOR_PUSH(parts, logic_not(terms, skolemized.goal));
  abstraction_connect(abstraction, parts.items[0], 1);
  abstraction_deepen(abstraction, levels[level].deepening, level == TRY_GLANCE);
  for (unsigned sweep = 0; sweep < levels[level].sweeps; sweep++) {
    if (sweep > 0)
      abstraction_deepen(abstraction, levels[level].deepening / 2, false);
    context_select(facts, path, abstraction, levels[level].relevance, &taken, &parts);
  }
  abstraction->through_choices = !skolemized.parts[0] || !skolemized.parts[0]->width;
  if (abstraction->coarse)
    abstraction_deepen(abstraction, ABSTRACTION_CONNECTIVES, true);
  VECTOR_EACH (part, parts)
    *part = abstraction_abstract(abstraction, *part);
  if (!abstraction->coarse)
    abstraction_relate(abstraction);
  Term *formula = logic_and(terms, logic_all(terms, parts.count, parts.items),
                            logic_all(terms, abstraction->lemmas.count, abstraction->lemmas.items));
  if (!abstraction->coarse)
    formula = recentred(abstraction, formula, parts.items[0]);
  VECTOR_FREE(parts);
  table_free(&taken);
  return formula;
}

bool level_prove(Context *facts, const Path *path, Skolemized skolemized, AbstractionLevel least,
                 AbstractionLevel most) {
  Solver *solver = facts->solver;
  if (skolemized.goal == solver->terms->yes)
    return true;
  SmtAnswer answer = SMT_SATISFIABLE;
  for (AbstractionLevel level = least; level <= most && !solver_exhausted(solver); level++) {
    if (level == TRY_COARSELY)
      continue;
    if (answer == SMT_UNDECIDED)
      break;
    unsigned undecided = solver->undecided;
    Abstraction abstraction;
    Term *formula = level_formula(facts, path, skolemized, level, &abstraction);
    bool too_large =
        formula->op != OP_BOOL && abstraction.members.count > levels[level].size * facts->effort;
    abstraction_free(&abstraction);
    uint64_t limit = levels[most].limit * facts->effort;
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
