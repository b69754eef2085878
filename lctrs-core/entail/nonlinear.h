/* Satisfiability of constraints that multiply unknowns or apply axiomatized symbols. The solver
   sees both as uninterpreted functions, with lemmas about the applications that occur, so that its
   problem stays linear. Only SMT_UNSATISFIABLE is certain. */
#ifndef LCTRS_ENTAIL_NONLINEAR_H
#define LCTRS_ENTAIL_NONLINEAR_H

#include "lctrs-core/entail/solver.h"

/* lemmas.c */

SmtAnswer lemmas_check(Solver *solver, Term *constraint, bool keep_model);
/* The same, but leaves products to the solver. This is slower, and may stay undecided. */
SmtAnswer lemmas_check_exactly(Solver *solver, Term *constraint, bool keep_model);
/* The term as lemmas_check gives it to the solver, with products of sums multiplied out. */
Term *lemmas_linearise(Terms *terms, Term *term);

/* recursion.c: whether some function is sure to satisfy the axioms of a symbol. */
bool recursion_is_sound(Solver *solver, const Symbol *symbol);

#endif
