/* Satisfiability of constraints that multiply unknowns or apply axiomatized symbols. The solver
   sees both as uninterpreted functions, with lemmas about the applications that occur, so that its
   problem stays linear. Only SMT_UNSATISFIABLE is certain. */
#ifndef LCTRS_ENTAIL_NONLINEAR_H
#define LCTRS_ENTAIL_NONLINEAR_H

#include "lctrs-core/entail/solver.h"

/* nonlinear.c */

SmtAnswer nonlinear_check(Solver *solver, Term *constraint, bool keep_model);
/* The same, but leaves products to the solver. This is slower, and may stay undecided. */
SmtAnswer nonlinear_check_exactly(Solver *solver, Term *constraint, bool keep_model);
/* The term as nonlinear_check gives it to the solver, with products of sums multiplied out. */
Term *nonlinear_linearise(Terms *terms, Term *term);

/* well_founded.c: whether some function is sure to satisfy the axioms of a symbol. */
bool axioms_are_well_founded(Solver *solver, const Symbol *symbol);

#endif
