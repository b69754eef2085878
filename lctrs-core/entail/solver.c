#include "lctrs-core/entail/solver.h"

#include "limits/limits.h"

static const SmtAnswer answers[] = {SMT_UNSATISFIABLE, SMT_SATISFIABLE, SMT_UNDECIDED};

static void forget_translation(Solver *solver) {
  table_free(&solver->translated);
  table_free(&solver->numbers);
  VECTOR_FREE(solver->literals);
  solver->next_number = 0;
  if (solver->smt)
    smt_reset(solver->smt);
}

static SmtTerm *translate_formula(Solver *solver, Term *formula) {
  SmtTerm *translated = solver_translate(solver, formula);
  if (solver->literals.count < 2)
    return translated;
  SmtTerm *parts[] = {translated, smt_apply(solver->smt, SMT_DISTINCT, solver->literals.count,
                                            solver->literals.items)};
  return smt_apply(solver->smt, SMT_AND, 2, parts);
}

static SmtAnswer check(Solver *solver, Term *formula, uint64_t limit, bool keep_model,
                       bool coarse) {
  if (terms_failed(solver->terms))
    return SMT_UNDECIDED;
  if (formula->op == OP_BOOL && !(keep_model && formula->value))
    return formula->value ? SMT_SATISFIABLE : SMT_UNSATISFIABLE;
  /* An answer that is not final is remembered with the terms on which it was given. */
  const void *key = (const char *)NULL + 2 * limit + coarse;
  const SmtAnswer *known = table_get(&solver->answers, formula, NULL);
  known = known ? known : table_get(&solver->answers, formula, key);
  if (known && !(keep_model && *known == SMT_SATISFIABLE))
    return *known;
  if (solver_exhausted(solver))
    return SMT_UNDECIDED;
  if (!solver->smt)
    solver->smt = smt_new();
  forget_translation(solver);
  solver->coarse = coarse;
  uint64_t cost = SOLVER_CALL_COST;
  uint64_t left = solver->budget - solver->spent;
  SmtAnswer answer = smt_check(solver->smt, translate_formula(solver, formula),
                               limit < left ? limit : left, keep_model, &cost);
  cost +=
      (coarse ? SOLVER_COARSE_TERM_COST : SOLVER_TERM_COST) * (uint64_t)solver->translated.count;
  solver->spent += answer == SMT_UNSATISFIABLE ? cost / SOLVER_DISCOUNT : cost;
  solver->calls++;
  solver->undecided += answer == SMT_UNDECIDED;
  bool is_final = answer == SMT_UNSATISFIABLE || (answer == SMT_SATISFIABLE && !coarse);
  table_put(&solver->answers, formula, is_final ? NULL : key, &answers[answer]);
  return answer;
}

SmtAnswer solver_check(Solver *solver, Term *formula, uint64_t limit, bool keep_model) {
  return check(solver, formula, limit, keep_model, false);
}

SmtAnswer solver_check_coarsely(Solver *solver, Term *formula, uint64_t limit, bool keep_model) {
  return check(solver, formula, limit, keep_model, true);
}

Term *solver_value(Solver *solver, Term *term) {
  SortKind kind = term->sort->kind;
  if (!solver->smt || kind > SORT_BITS)
    return NULL;
  mpz_t value;
  mpz_init(value);
  Term *result = NULL;
  if (smt_value(solver->smt, solver_translate(solver, term), value))
    result = kind == SORT_BOOL ? term_bool(solver->terms, mpz_sgn(value) != 0)
                               : term_large_number(solver->terms, term->width, value);
  mpz_clear(value);
  return result;
}

void solver_restart(Solver *solver, uint64_t budget) {
  if (solver->spent)
    solver->terms->work.solver_units += solver->spent;
  forget_translation(solver);
  table_free(&solver->answers);
  *solver = (Solver){.terms = solver->terms, .smt = solver->smt, .budget = budget};
}

void solver_free(Solver *solver) {
  solver_restart(solver, 0);
  smt_free(solver->smt);
  solver->smt = NULL;
}
