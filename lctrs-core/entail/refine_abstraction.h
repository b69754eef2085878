/* What the parts of entailment share. */
#ifndef LCTRS_ENTAIL_REFINE_ABSTRACTION_H
#define LCTRS_ENTAIL_REFINE_ABSTRACTION_H

#include "lctrs-core/entail/context.h"

/* A goal, and two of its parts that are expected to have much in common, or NULL. */
typedef struct {
  Term *goal, *parts[2];
} Aim;

/* entail.c: with no split into cases at the top. */
bool entail_directly(Facts *facts, const Path *path, Term *goal, Trial most);

/* aim.c: a goal without quantifiers that implies the given one. */
Aim aim_at(Facts *facts, const Path *path, Term *goal);

/* The variable that stands for what such a goal is to hold for. */
Term *aim_arbitrary(Terms *terms, unsigned width);

/* trial.c */

/* An abstraction of the hypotheses and the negated goal. The caller frees the slice that it fills.
 */
Term *trial_formula(Facts *facts, const Path *path, Aim aim, Trial trial, Slice *slice);
/* Tries ever larger slices, until one proves the goal or is too hard. */
bool trial_prove(Facts *facts, const Path *path, Aim aim, Trial least, Trial most);

/* cases.c */

/* Whether the goal relates two memories, or two numbers of which one is a choice. */
bool cases_apply(const Term *goal);
bool cases_prove(Facts *facts, const Path *path, Term *goal, Trial most);

#endif
