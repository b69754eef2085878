/* The tactic for refinements. It follows the orders and the loops of a query, and tells a search
   what became of each. Nothing here is trusted. */
#ifndef LCTRS_TACTICS_REFINEMENT_H
#define LCTRS_TACTICS_REFINEMENT_H

#include "lctrs-core/tactics/executor.h"

/* What became of one of the query's loops. */
typedef struct {
  const Circularity *loop;
  unsigned number;
  Scope self, nested;
  State entries[SIDES], backs[SIDES];
  const Path *arrivals[SIDES]; /* Before `when` was applied. */
  unsigned exits[SIDES];       /* Where the states that leave it begin, among those pending. */
  unsigned first_path[SIDES], end_path[SIDES]; /* Those of its iterations, among the `paths`. */
  Term *heads[SIDES];       /* The configurations that stand for every iteration. */
  bool has_returned[SIDES]; /* That side has run its iteration. */
  bool established, closed, instantiated;
  Table used; /* The terms that its rewrite lemmas have replaced. */
} CutPoint;

/* A part of a loop that was not shown to hold. */
typedef struct {
  unsigned loop;
  int side;
  Term *position, *invariant, *lemma; /* One of these, as it stands in the loop. */
} FailedCandidate;

/* A requirement of the left side. */
typedef struct {
  const Path *path;
  Scope scope;
  Term *condition;
} Assumption;

typedef struct Sighting {
  State state;
  const struct Sighting *next;
} Sighting;

/* An obligation that was not shown, and a configuration of the right side at which it arose. */
typedef struct {
  bool exists;
  ClaimKind kind;
  Term *configuration; /* May be NULL. */
} Trouble;

/* Set the first three fields and leave the rest zero. */
typedef struct {
  const Query *query;
  Solver *solver;
  bool dry_run; /* No obligation is tried, and so nothing is proved. */

  const Theorem *theorem;
  const char *failure;
  Term *stuck;        /* The goal that failed, if that is the cause. */
  Trouble trouble;    /* The first. */
  Trouble first_open; /* For the first of `open`. */
  VECTOR(FailedCandidate) failed_candidates;
  VECTOR(Requirement) open; /* Of the right side.  */
  bool termination_open;

  Terms *terms;
  Executor executors[SIDES];
  CutPoint *cuts;
  VECTOR(Assumption) assumptions;
  Scope inside; /* The loops that the side being executed is in. */
  Scope established;
  unsigned obligations; /* The number of the last that was seen. */
  /* The states by point, and all their paths. Of the right side, only a dry run keeps them. */
  Table visits[SIDES];
  VECTOR(const Path *) paths[SIDES];
  Table approaches; /* The left side's states before they are merged, by point and path. */
  Table labels;     /* The left side's values. */
  TermVector values;
  Table unaligned;
  Table arisen_at; /* Where each definedness condition arose, unless it was plain. */
  unsigned misses;
} Refinement;

static inline bool cut_is_paired(const CutPoint *cut) {
  return cut->loop->points[RIGHT] != NULL;
}

/* Of one of a refinement's two executors. */
static inline int refinement_side(const Executor *executor) {
  return (int)(executor - ((const Refinement *)executor->context)->executors);
}

/* refinement.c */

/* Leaves the proof, as far as it goes, in `theorem`. If it is partial, the claim holds provided
   that the requirements in `open` do, and the left side's loops end. */
Conclusion refinement_check(Refinement *refinement);
void refinement_free(Refinement *refinement);
bool refinement_holds(const Refinement *refinement, const Path *path, Term *goal);
/* Whether every run of the left side is seen to break a requirement. */
bool refinement_is_vacuous(const Refinement *refinement);

/* obligations.c */

void refinement_fail(Refinement *refinement, const char *failure, Term *stuck);
void refinement_note(Refinement *refinement, ClaimKind kind, Term *configuration);
/* Goes on from what a rule has returned, and tries the new obligations. */
void refinement_apply(Refinement *refinement, const Theorem *next);
/* Applies a rule that takes a measure, with the first of the loop's that is shown to fall. */
bool refinement_apply_measure(Refinement *refinement, const CutPoint *cut,
                              const Theorem *(*rule)(const Theorem *, unsigned, Term *));

/* cut_points.c: Circ */

static inline Scope cut_mentioned(const Refinement *refinement, const Term *term) {
  return theorem_mentions(refinement->theorem, term);
}

/* The loop that declares a variable, or NULL. */
const CutPoint *cut_declaring(const Refinement *refinement, const Term *variable);
bool cut_waits(Executor *executor, const Term *loop, const State *state);
bool cut_enter(Executor *executor, const Term *loop, State *state);
void cut_close(Executor *executor, const Term *loop, State back);
/* Does the loops of the left side alone, as far as the loops before them are established. */
void cut_close_unpaired(Refinement *refinement);
void cut_finish(Refinement *refinement);

/* split_loops.c */

/* Keeps the part of the state in which the condition, unless NULL, holds. */
void split_loops_restrict(Executor *executor, const CutPoint *cut, State *state, Term *condition);
/* A state that one loop has left to the next has passed the tests that ended the first. */
void split_loops_decide_tests(Executor *executor, const CutPoint *previous, State *state);

/* doomed.c */

/* Call when the left side has run its iteration, and before it has left the loop. */
void doomed_bound_last(Refinement *refinement, const CutPoint *cut);
/* Tries the requirements of the right side that are still open, with all that is known by now. */
void doomed_show_defined(Refinement *refinement);

/* align.c: replaces the right side's terms by the left side's, where they are proved equal. That
   keeps later differences small. */

void align_record_point(Executor *executor, Term *point, State *state);
Term *align_record_value(Executor *executor, Term *label, Term *value);
void align_record_approach(Executor *executor, Term *point, State *state);
void align_approach(Executor *executor, Term *point, State *state);
void align_point(Executor *executor, Term *point, State *state);
/* For the states that have just left a loop with the memory that a whole iteration leaves. */
void align_exits(Refinement *refinement, const CutPoint *cut);
Term *align_value(Executor *executor, Term *label, Term *value);

#endif
