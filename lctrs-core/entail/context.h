/* What is known to hold on each path, and what follows from it. */
#ifndef LCTRS_ENTAIL_CONTEXT_H
#define LCTRS_ENTAIL_CONTEXT_H

#include "lctrs-core/entail/abstraction.h"
#include "lctrs-core/entail/cdcl/decide.h"
#include "lctrs-core/entail/path_condition.h"
#include "lctrs-core/entail/solver.h"

/* A place where a fact holds. */
typedef struct Place {
  const Path *path;
  const struct Place *next;
} Place;

/* Set the first two fields and leave the rest zero. */
typedef struct {
  Solver *solver;
  unsigned effort; /* Multiplies the limits on each query. */
  TermVector conditions;
  Table places;   /* By condition. */
  Table mentions; /* The conditions that each term occurs near the top of. */
  Table origins;  /* The condition behind each consequence. */
  unsigned indexed;
  Table proved, failed, narrowed;
} Context;

/* How much of a problem the solver may be shown. */
typedef enum {
  TRY_SYNTAX,
  TRY_GLANCE,
  TRY_COARSELY,
  TRY_NEARBY,
  TRY_WIDELY,
  TRY_EVERYTHING
} AbstractionLevel;

/* context.c */

void context_add(Context *facts, const Path *path, Term *condition);
/* New facts may let goals be shown that have failed. */
void context_forget_failures(Context *facts);
/* Whether the condition is on the path, or is a fact on the way there. */
bool context_contain(const Context *facts, const Path *path, Term *condition);
/* Whether it is a fact on the way there. */
bool context_placed(const Context *facts, const Path *path, const Term *condition);
/* What must hold beside `path` for a condition to be a fact. */
Term *context_guard(const Context *facts, const Path *path, Term *condition);
void context_free(Context *facts);

/* premises.c: appends facts and path conditions that bear on the abstraction, and opens them in it.
 */

typedef struct {
  unsigned count;   /* Of facts. */
  unsigned foreign; /* Unknowns that a fact may bring in. */
  int depth;        /* To which guards and path conditions are opened. */
} Relevance;

void context_select(Context *facts, const Path *path, Abstraction *abstraction, Relevance relevance,
                    Table *taken, TermVector *hypotheses);

/* Tries the goal without the solver. */
Decided context_decide(Context *facts, const Path *path, Term *goal, AbstractionLevel most);

/* narrow.c */

/* For a goal about wide operations, one about narrow ones that implies it. Otherwise NULL. */
Term *narrow_goal(Context *facts, Term *goal);
/* An equal term that loads only the bytes that it uses. */
Term *narrow_loads(Context *facts, Term *term);

/* entail.c */

/* True only if the goal holds wherever the path and the facts do. */
bool context_entail(Context *facts, const Path *path, Term *goal, AbstractionLevel most);

#endif
