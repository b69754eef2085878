/* The kernel's rules in the form that suits deterministic programs with many branches. Each side is
   explored once; docs/refinement.md says why that amounts to a derivation by Axiom, Base, Circ and
   Step.

   The claim: wherever the left side breaks none of its rules' requirements, neither does the right,
   and both end in a base case or neither ends. */
#ifndef LCTRS_REFINEMENT_H
#define LCTRS_REFINEMENT_H

#include "lctrs-core/entail/context.h"
#include "lctrs-core/proof/explorer.h"
#include "lctrs-core/query/query.h"

/* Budgets for an effort of 1. */
enum { REFINEMENT_STEPS = 200000, REFINEMENT_UNITS = 800000 };

/* A rewrite lemma that was taken within a path, with the time of the facts when it first was. */
typedef struct {
  RewriteLemma lemma;
  const Path *path;
  unsigned time;
} Use;

/* What became of one of the query's loops. */
typedef struct {
  const Circularity *loop;
  Scope self, nested;
  State entries[SIDES], backs[SIDES];
  const Path *arrivals[SIDES]; /* Before `when` was applied. */
  unsigned exits[SIDES];       /* Where the states that leave it begin, among those pending. */
  unsigned first_path[SIDES], end_path[SIDES]; /* Those of its iterations, among the `paths`. */
  Term *heads[SIDES];       /* The configurations that stand for every iteration. */
  bool has_returned[SIDES]; /* That side has run its iteration. */
  bool established, closed, instantiated;
  Table lemmas;     /* By the term that they replace. */
  VECTOR(Use) uses; /* In order of time. */
} CutPoint;

/* A part of a loop that was not shown to hold. */
typedef struct {
  unsigned loop;
  int side;
  Term *position, *invariant, *lemma; /* One of these, as it stands in the loop. */
} FailedCandidate;

/* A requirement of the right side that is yet to be proved. */
typedef struct {
  const Path *path;
  Requirement requirement;
} Debt;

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

/* Set the first three fields and leave the rest zero. */
typedef struct {
  const Query *query;
  Solver *solver;
  bool dry_run; /* Only explore. Nothing is checked, and so nothing is proved. */

  const char *failure;
  Term *stuck; /* The goal that failed, if that is the cause. */
  VECTOR(FailedCandidate) failed_candidates;
  VECTOR(Requirement) open; /* Of the right side.  */
  bool termination_open;

  Terms *terms;
  Term *given; /* The reason of a requirement that is true of the world, and so is never owed. */
  Term *parameters; /* Those of the query. */
  Context facts;
  Executor executors[SIDES];
  CutPoint *cuts;
  VECTOR(Debt) debts;
  VECTOR(Assumption) assumptions;
  Scope inside;        /* The loops that the side being explored is in. */
  Table shortened;     /* Terms, by what the rewrite lemmas of those make of them. */
  Table owners;        /* The cut of each variable; for the goal's and parameters, the query. */
  Table *mentions;     /* What cut_mentioned has found. */
  TermVector bindings; /* Each entry variable, followed by its value. */
  /* The states by point, and all their paths. Of the right side, only a dry run keeps them. */
  Table visits[SIDES];
  VECTOR(const Path *) paths[SIDES];
  Table approaches; /* The left side's states before they are merged, by point and path. */
  Table labels;     /* The left side's values. */
  TermVector values;
  Table histories; /* Their numbers, by their steps. */
  Table unaligned;
  unsigned misses;
} Refinement;

typedef enum { REFINEMENT_FAILED, REFINEMENT_PARTIAL, REFINEMENT_PROVED } RefinementResult;

static inline bool cut_is_paired(const CutPoint *cut) {
  return cut->loop->points[RIGHT] != NULL;
}

/* Of one of a refinement's two explorers. */
static inline int refinement_side(const Executor *executor) {
  return (int)(executor - ((const Refinement *)executor->context)->executors);
}

/* refinement.c */

/* Partial: the claim holds if the requirements in `open` do, and the left side's loops end. */
RefinementResult refinement_check(Refinement *refinement);
void refinement_free(Refinement *refinement);
void refinement_fail(Refinement *refinement, const char *failure, Term *stuck);
bool refinement_holds(Refinement *refinement, const Path *path, Term *goal);
/* What makes it safe to go on with `b` in place of `a`: equality and, for memories, no fewer
   readers in `b`. */
Term *refinement_covers(Terms *terms, Term *a, Term *b);

/* variables.c */

void cut_declare_variables(Refinement *refinement);
/* Fails the proof unless the loop may use the term's variables. Its own count only if `within`. */
void cut_check_scope(Refinement *refinement, const CutPoint *cut, Term *term, bool within);
/* The loops whose variables occur in a term. A variable that nothing declares counts for all. */
Scope cut_mentioned(const Refinement *refinement, const Term *term);
/* The term with the values of entry variables in their place. */
Term *cut_bind(const Refinement *refinement, Term *term);
/* The mapping that does that. The caller frees it. */
Table cut_entry_values(const Refinement *refinement);

/* cut.c: Circ */

/* Whether one of the loop's measures is shown to fall. */
bool cut_ends(Refinement *refinement, const CutPoint *cut);
/* Maps entry variables to their values, and the loop's own to what they are in its `entries` or its
   `backs`. The caller frees it. */
Table cut_witnesses(Refinement *refinement, const CutPoint *cut, const State *states);
/* Whether the left side's state in `entries` or `backs` is, as it stands, what the loop says. */
bool cut_left_is_plain(Refinement *refinement, const CutPoint *cut, const State *states);
bool cut_waits(Executor *executor, const Term *loop, const State *state);
bool cut_enter(Executor *executor, const Term *loop, State *state);
void cut_close(Executor *executor, const Term *loop, State back);
/* Checks the loops of the left side alone, as far as the loops before them are established. */
void cut_settle(Refinement *refinement);
void cut_finish(Refinement *refinement);

/* handovers.c */

/* Keeps the part of the state in which the condition, unless NULL, holds. It may use the loop's own
 * variables only if `within`. */
void handovers_restrict(Executor *executor, const CutPoint *cut, State *state, Term *condition,
                        bool within);
void handovers_apply_tests(Terms *terms, const CutPoint *previous, int side, State *state);

/* rewrite lemmas.c */

/* Call when a side has entered or left a loop. */
void lemmas_update(Refinement *refinement, Executor *executor);
void lemmas_prepare(Refinement *refinement, CutPoint *cut);
bool lemmas_was_taken(const CutPoint *cut, const RewriteLemma *lemma);
/* Puts the last iteration's number for the counter in the states that have left on an ending. */
void lemmas_leave(Refinement *refinement, CutPoint *cut, int side);
/* Proves those that were taken, once the loop's invariants are facts. */
void lemmas_justify(Refinement *refinement, CutPoint *cut);

/* iterations.c: facts about particular iterations. */

/* Call when the left side has run its iteration, and before it has left the loop. */
void iterations_bound_last(Refinement *refinement, const CutPoint *cut);
/* These two say whether they added any. */
/* For the loops that a path may lead to. */
bool iterations_assume_first(Refinement *refinement, const Path *path);
/* Afterwards, only goals about the `open` loops, or none, may be put. */
bool iterations_assume_last(Refinement *refinement, Scope open);

/* histories.c: call once the loop is known to hold after an iteration. */
void histories_name(Refinement *refinement, const CutPoint *cut);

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
