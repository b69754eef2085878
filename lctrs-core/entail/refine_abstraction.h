/* What the parts of entailment share. */
#ifndef LCTRS_ENTAIL_REFINE_ABSTRACTION_H
#define LCTRS_ENTAIL_REFINE_ABSTRACTION_H

#include "lctrs-core/entail/context.h"

/* A goal, and two of its parts that are expected to have much in common, or NULL. */
typedef struct {
  Term *goal, *parts[2];
} Skolemized;

/* entail.c: with no split into cases at the top. */
bool entail_directly(Context *facts, const Path *path, Term *goal, AbstractionLevel most);

/* skolemize.c: a goal without quantifiers that implies the given one. */
Skolemized skolemize(Context *facts, const Path *path, Term *goal);

/* The variable that stands for what such a goal is to hold for. */
Term *skolem_arbitrary(Terms *terms, unsigned width);

/* refine_abstraction.c */

/* An abstraction of the hypotheses and the negated goal. The caller frees the abstraction that it
 * fills.
 */
Term *level_formula(Context *facts, const Path *path, Skolemized skolemized, AbstractionLevel level,
                    Abstraction *abstraction);
/* Tries ever larger abstractions, until one proves the goal or is too hard. */
bool level_prove(Context *facts, const Path *path, Skolemized skolemized, AbstractionLevel least,
                 AbstractionLevel most);

/* case_split.c */

/* Whether the goal relates two memories, or two numbers of which one is a choice. */
bool case_split_apply(const Term *goal);
bool case_split_prove(Context *facts, const Path *path, Term *goal, AbstractionLevel most);

#endif
