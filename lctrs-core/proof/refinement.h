/* The kernel's rules in the form that suits deterministic programs with many branches. Each side is
   explored once; docs/refinement.md says why that amounts to a derivation by Axiom, Base, Circ and
   Step.

   The claim: wherever the left side breaks none of its rules' requirements, neither does the right,
   and both end in a base case or neither ends. */
#ifndef LCTRS_REFINEMENT_H
#define LCTRS_REFINEMENT_H

#include "lctrs-core/proof/explorer.h"
#include "lctrs-core/proof/query.h"
#include "lctrs-core/solve/facts.h"

/* Budgets for an effort of 1. */
enum { REFINEMENT_STEPS = 200000, REFINEMENT_UNITS = 800000 };

/* What became of one of the query's loops. */
typedef struct {
  const Loop *loop;
  Scope self, nested;
  State entries[SIDES], backs[SIDES];
  Term *heads[SIDES];       /* The configurations that stand for every round. */
  bool has_returned[SIDES]; /* That side has run its round. */
  bool established, closed;
} Cut;

/* A part of a loop that was not shown to hold. */
typedef struct {
  unsigned loop;
  int side;
  Term *slot;      /* NULL for an invariant. */
  Term *invariant; /* As it stands in the loop. */
} Doubt;

/* A requirement of the right side that is yet to be proved. */
typedef struct {
  const Path *path;
  Requirement requirement;
} Debt;

typedef struct Sighting {
  State state;
  const struct Sighting *next;
} Sighting;

/* Set the first three fields and leave the rest zero. */
typedef struct {
  const Query *query;
  Solver *solver;
  bool survey; /* Only explore. Nothing is checked, and so nothing is proved. */

  const char *failure;
  Term *stuck; /* The goal that failed, if that is the cause. */
  VECTOR(Doubt) doubts;
  VECTOR(Requirement) open; /* Of the right side.  */
  bool termination_open;

  Terms *terms;
  Facts facts;
  Explorer explorers[SIDES];
  Cut *cuts;
  VECTOR(Debt) debts;
  Scope inside;        /* The loops that the left side is in. */
  Table owners;        /* The cut of each variable; for those of the goal, the query. */
  TermVector bindings; /* Each entry variable, followed by its value. */
  /* The left side's states by point, and its values by label. */
  Table visits, labels;
  TermVector values;
  Table unaligned;
  unsigned misses;
} Refinement;

typedef enum { REFINEMENT_FAILED, REFINEMENT_PARTIAL, REFINEMENT_PROVED } RefinementResult;

/* refinement.c */

/* Partial: the claim holds if the requirements in `open` do, and the left side's loops end. */
RefinementResult refinement_check(Refinement *refinement);
void refinement_free(Refinement *refinement);
void refinement_fail(Refinement *refinement, const char *failure, Term *stuck);
bool refinement_holds(Refinement *refinement, const Path *path, Term *goal);
/* What makes it safe to go on with `b` in place of `a`: equality and, for memories, no fewer
   readers in `b`. */
Term *refinement_covers(Terms *terms, Term *a, Term *b);

/* cut.c: Circ */

void cut_declare_variables(Refinement *refinement);
bool cut_enter(Explorer *explorer, Term *head, State *state);
void cut_close(Explorer *explorer, Term *head, State back);
/* Checks the loops of the left side alone, as far as the loops before them are established. */
void cut_settle(Refinement *refinement);
void cut_finish(Refinement *refinement);

/* align.c: replaces the right side's terms by the left side's, where they are proved equal. That
   keeps later differences small. */

void align_record_point(Explorer *explorer, Term *point, State *state);
Term *align_record_value(Explorer *explorer, Term *label, Term *value);
void align_point(Explorer *explorer, Term *point, State *state);
Term *align_value(Explorer *explorer, Term *label, Term *value);

#endif
