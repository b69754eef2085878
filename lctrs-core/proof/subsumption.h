/* The paper's sub((P, Q), R), for one formula of R. */
#ifndef LCTRS_SUBSUMPTION_H
#define LCTRS_SUBSUMPTION_H

#include "lctrs-core/query/query.h"

/* A constraint under which the pair is an instance of the formula. The formula's variables are its
   own, whatever their names. Their witnesses are found by matching, so the constraint may be
   stronger than it has to be. */
Term *subsumption(Terms *terms, const Goal *formula, Term *left, Term *right);
/* The same, and sets *measure to the formula's measure at that instance, or to NULL. */
Term *subsumption_measured(Terms *terms, const Goal *formula, Term *left, Term *right,
                           Term **measure);
/* Joins a query's parameters to a left side. Done to both the formula and the pair, it keeps an
   instance from giving them other values. */
Term *subsumption_pin(Terms *terms, Term *parameters, Term *left);
/* Whether matching gives every variable its only witness, so that the constraint is no stronger
   than it has to be. */
bool subsumption_is_exact(const Goal *formula);
/* Whether the outer constructors leave it possible that the term is an instance of the pattern. */
bool subsumption_possible(const Term *pattern, const Term *term);

#endif
