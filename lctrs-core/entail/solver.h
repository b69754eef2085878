/* Satisfiability of constraints, within a budget. */
#ifndef LCTRS_ENTAIL_SOLVER_H
#define LCTRS_ENTAIL_SOLVER_H

#include "lctrs-core/term/term.h"
#include "smt/smt.h"

/* Set `terms` and `budget`, and leave the rest zero. */
typedef struct {
  Terms *terms;
  uint64_t budget, spent; /* In the solver's resource units. */
  unsigned calls, undecided;
  Smt *smt; /* Started on first use. */
  Table answers, translated, numbers;
  unsigned next_number;
  bool coarse;
  VECTOR(SmtTerm *) literals; /* Of a coarse translation. */
} Solver;

/* Operations on memory, and symbols that are not builtin, count as uninterpreted functions: only
   SMT_UNSATISFIABLE is certain for a formula that has them. Uses at most `limit` of the budget. */
SmtAnswer solver_check(Solver *solver, Term *formula, uint64_t limit, bool keep_model);
/* The same with only equality and the connectives interpreted, at a fraction of the cost. */
SmtAnswer solver_check_coarsely(Solver *solver, Term *formula, uint64_t limit, bool keep_model);
/* The literal that the last model gives to a Bool, Int or Bits term, or NULL. */
Term *solver_value(Solver *solver, Term *term);
/* Forgets all terms and starts a new budget. */
void solver_restart(Solver *solver, uint64_t budget);
void solver_free(Solver *solver);

static inline bool solver_exhausted(const Solver *solver) {
  return solver->spent >= solver->budget;
}

/* translate.c */
SmtTerm *solver_translate(Solver *solver, Term *term);

#endif
