/* The paper's sub((P, Q), R), for one formula of R. */
#ifndef LCTRS_CONSTRAINED_SUBSUMPTION_H
#define LCTRS_CONSTRAINED_SUBSUMPTION_H

#include "lctrs-core/query/query.h"

/* A constraint under which the pair is an instance of the formula. The formula's variables are its
   own, whatever their names, except for the list of `parameters`. Their witnesses are found by
   matching, so the constraint may be stronger than it has to be. Unless `measure` is NULL, sets it
   to the formula's measure at that instance, or to NULL. */
Term *subsumption(Terms *terms, const Goal *formula, Term *parameters, Term *left, Term *right,
                  Term **measure);
/* The same for one of several formulas. */
Term *subsumption_any(Terms *terms, const GoalVector *formulas, Term *parameters, Term *left,
                      Term *right);
/* Whether matching gives every variable its only witness, so that the constraint is no stronger
   than it has to be. */
bool subsumption_is_exact(const Goal *formula);
/* Whether the outer constructors leave it possible that the term is an instance of the pattern. */
bool subsumption_possible(const Term *pattern, const Term *term);

#endif
