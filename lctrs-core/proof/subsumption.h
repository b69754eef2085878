/* The paper's sub((P, Q), R), for one formula of R. */
#ifndef LCTRS_SUBSUMPTION_H
#define LCTRS_SUBSUMPTION_H

#include "lctrs-core/proof/query.h"

/* A constraint under which the pair is an instance of the formula. The formula's variables are its
   own, whatever their names. Their witnesses are found by matching, so the constraint may be
   stronger than it has to be. */
Term *subsumption(Terms *terms, const Goal *formula, Term *left, Term *right);
/* Whether the outer constructors leave it possible that the term is an instance of the pattern. */
bool subsumption_possible(const Term *pattern, const Term *term);

#endif
