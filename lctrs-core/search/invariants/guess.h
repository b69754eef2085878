/* What the parts of the search share. */
#ifndef LCTRS_SEARCH_INVARIANTS_GUESS_H
#define LCTRS_SEARCH_INVARIANTS_GUESS_H

#include "lctrs-core/tactics/refinement.h"

/* A position that changes from one iteration to the next. */
typedef struct {
  int side;
  Term *position;
  Term *variable; /* Stands for the position when nothing else explains it. */
  Term *initial;  /* Stands for its value on entry. */
  /* What it may always be equal to, best first. The current guess is at `chosen`. */
  TermVector candidates;
  unsigned chosen;
  Term *readers; /* For a memory: of all that the loop writes to it, on either side. */
  Term *step;    /* What each iteration adds to it, if it is defined by the counter. */
  bool explained, explained_boldly, counted, reduced, related;
} Carried;

/* A rewrite lemma, with an invariant that it may need, or NULL. */
typedef struct {
  RewriteLemma lemma;
  Term *premise;
} Rewrite;

/* The number of the iteration in which a test first fails. Both are NULL if there is no such test.
 */
typedef struct {
  Term *iteration, *test;
} Ending;

typedef struct {
  Term *points[SIDES], *ordinal;
  bool cut; /* Otherwise it is unrolled. */
  bool peeled, promoted_sought, is_affine_sought;
  VECTOR(Carried) positions;
  TermVector invariants, measures;
  TermVector reserves; /* Invariants to offer, one at a time, while requirements stay open. */

  unsigned unroll_factors[SIDES]; /* The iterations that each side makes in one of the pair's. 0
                                     counts as 1. */
  /* A loop of the unsplit side may stand against several of the other side. It then enters each
     only when that side does, and leaves when that side does. */
  int unsplit;
  bool is_part, selects, is_split;
  bool is_copy; /* Its split side takes over from one that runs at the same step size. */
  Term *when, *whiles;
  /* Positions are to be defined by a counter of iterations, always or if the two sides count
   * differently.
   */
  bool counts, counts_if_changed;
  Term *counter;
  VECTOR(Rewrite) rewrites;
  Ending limit;
  Term *last;
  TermVector endings;
  bool may_start_late; /* The loop's test may fail in the first iteration by more than a step. */
  bool has_no_limit, has_no_last;
} Guess;

typedef struct {
  Terms *terms;
  Query *query;
  VECTOR(Guess) guesses;
  VECTOR(unsigned) numbers; /* The guess behind each of the query's loops. */
  Table tried;              /* Invariants and rewrite lemmas, by term and loop. */
  Solver *solver;
  bool is_scheduled, has_unroll_factors, is_hard;
  bool is_reordered; /* Two outer loops that are paired step through memory differently. */
} Search;

static inline Guess *search_guess(const Search *search, unsigned loop) {
  return &search->guesses.items[search->numbers.items[loop]];
}

static inline bool guess_is_unrolled(const Guess *guess) {
  return guess->unroll_factors[LEFT] != guess->unroll_factors[RIGHT];
}

static inline bool carried_is_free(const Carried *carried) {
  return carried->chosen >= carried->candidates.count;
}

/* houdini.c: runs the kernel, and drops the candidates that fail. */

Conclusion houdini_run(Search *search, Refinement *run, bool dry_run);
/* Makes dry runs, without the solver, until they show nothing new. */
void houdini_dry_run(Search *search, Refinement *run, bool boldly);
/* Goes on from a dry run. `last` is the kernel's run on the query as it is left. */
Conclusion houdini_prove(Search *search, Refinement *last);
void houdini_free(Search *search);

/* loop_pairs.c */

/* How much two loops have in common by their points. */
unsigned pairing_likeness(const Term *a, const Term *b);
/* Makes a guess for each loop of the left side, and turns loops so that heads agree. */
void pairing_find(Search *search);
/* Runs the first iteration of a pair of innermost loops apart, once, and forgets their positions.
 */
bool pairing_peel(Search *search, Guess *guess);

/* promoted.c: looks for memory that one side keeps in positions. Returns whether a guess changed.
 */
bool promoted_explain(Search *search, const Refinement *run);

/* carried.c */

Carried *carried_find(const Guess *guess, int side, const Term *position);
/* Its value in a cut's `entries` or `backs`. */
Term *carried_value_in(const State *states, const Carried *carried);
/* Whether both sides are taken to hold the same in this position. */
bool carried_is_shared(const Guess *guess, const Carried *carried);
/* Adds the positions that the run saw change. Returns whether there were any. */
bool carried_grow(Search *search, const Refinement *run);
/* Replaces the query's loops by the current guesses. */
void carried_propose(Search *search);
/* Maps each free variable of the loop to its value in the cut's `entries` or `backs`. The caller
   frees it. */
Table carried_values(Terms *terms, const Guess *guess, const CutPoint *cut, const State *states);
/* Whether a term has a variable of this loop, and none that the loop may not use. */
bool carried_in_scope(const Refinement *run, const CutPoint *cut, Term *term);

/* Whether a term is the same in every iteration. */
bool carried_is_fixed(const Refinement *run, const CutPoint *cut, Term *term);
/* Makes a term the current definition. */
void carried_define(Carried *carried, Term *definition);

/* induction_variables.c */

/* Whether a dry run in lockstep shows loops that are not paired, or count differently. */
bool counting_is_needed(const Search *search, const Refinement *run);
/* Whether it shows a counter that the right side starts some steps further on. */
bool counting_starts_later(const Search *search, const Refinement *run);
/* How many positions of the left side move in equal steps. */
unsigned counting_steppers(const Refinement *run, const CutPoint *cut, const Guess *guess);
/* Defines by the counter the positions that move in equal steps. Returns whether there were any. */
bool counting_define(Search *search, const Refinement *run);
/* What an iteration adds to a position's value, or NULL if that is not the same in each. For a
   vector, it is what is added to each lane. */
Term *counting_step(const Refinement *run, const CutPoint *cut, Term *head, Term *back);
/* Bounds each counter by its loop's tests. Returns whether a `last` changed. */
bool counting_limit(Search *search, const Refinement *run);
/* The iterations that a loop with a limit has to go. Sets the invariant that says it has not passed
 * it.
 */
Term *counting_remainder(Terms *terms, const Guess *guess, Term **invariant);
/* Whether a test compares numbers that move in equal steps. */
bool counting_decides(const Refinement *run, const CutPoint *cut, const Guess *guess, Term *test);
Ending counting_last_iteration(const Refinement *run, const CutPoint *cut, const Guess *guess,
                               int side);
/* About how far a number moves in an iteration, or 0. */
int64_t counting_slope(const Refinement *run, const CutPoint *cut, const Guess *guess, Term *term);

/* split_loops.c: gives unsplit loops the conditions of the other side. Returns whether any changed.
 */
bool split_loops_update(Search *search, const Refinement *run);

/* rewrite_lemmas.c */

/* Proposes rewrite lemmas. Returns whether there were new ones. */
bool rewrite_lemmas_find(Search *search, const Refinement *run);
/* Keeps those that the run took, and offers the invariants that they need. */
void rewrite_lemmas_confirm(Search *search, const Refinement *run);

/* related_variables.c: puts the right side's counted positions in the left side's terms. Returns
 * whether it did. */
bool related_variables_explain(Search *search, const Refinement *run);

/* reductions.c: defines accumulators that the other side keeps in parts. Returns whether it did. */
bool reductions_explain(Search *search, const Refinement *run);

/* affine.c: relates positions that move together in uneven steps. Returns whether it did. */
bool affine_explain(Search *search, const Refinement *run);

/* array_ranges.c: describes what a loop has filled or copied so far. Returns whether it did. */
bool array_ranges_explain(Search *search, const Refinement *run);

/* relations.c: looks for definitions of the positions that have none. Timid guesses for the left
   side must be seen to hold; bold ones need only be plausible. Returns whether any was made. */
bool relations_explain(Search *search, const Refinement *run, bool boldly);

/* candidates.c: each returns whether it added any. */

bool invariants_offer(Search *search, Guess *guess, Term *formula);
bool invariants_guess(Search *search, const Refinement *run, bool widely);
bool invariants_guess_reserves(Search *search, const Refinement *run);
bool invariants_guess_measures(Search *search, const Refinement *run);

#endif
