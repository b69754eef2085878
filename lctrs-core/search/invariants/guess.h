/* What the parts of the search share. */
#ifndef LCTRS_SEARCH_INVARIANTS_GUESS_H
#define LCTRS_SEARCH_INVARIANTS_GUESS_H

#include "lctrs-core/proof/refinement.h"

/* A slot that changes from round to round. */
typedef struct {
  int side;
  Term *slot;
  Term *variable; /* Stands for the slot when nothing else explains it. */
  Term *initial;  /* Stands for its value on entry. */
  /* What it may always be equal to, best first. The current guess is at `chosen`. */
  TermVector candidates;
  unsigned chosen;
  Term *readers; /* For a memory: of all that the loop writes to it, on either side. */
  Term *step;    /* What each round adds to it, if it is defined by the counter. */
  bool explained, explained_boldly, counted, folded, twinned;
} Varying;

/* A shortcut, with an invariant that it may need, or NULL. */
typedef struct {
  Shortcut shortcut;
  Term *premise;
} Rewrite;

/* The number of the round in which a test first fails. Both are NULL if there is no such test. */
typedef struct {
  Term *round, *test;
} Ending;

typedef struct {
  Term *points[SIDES], *tag;
  bool cut; /* Otherwise it is unrolled. */
  bool peeled, cells_sought, is_paced;
  VECTOR(Varying) slots;
  TermVector invariants, measures;
  TermVector reserves; /* Invariants to offer, one at a time, while requirements stay open. */

  unsigned
      strides[SIDES]; /* The rounds that each side makes in one of the pair's. 0 counts as 1. */
  /* A loop of the follower may stand against several of the other side. It then enters each only
     when that side does, and leaves when that side does. */
  int follower;
  bool is_part, selects, hands_over;
  bool is_copy; /* Its leader takes over from one that runs at the same pace. */
  Term *when, *whiles;
  /* Slots are to be defined by a counter of rounds, always or if the two sides count differently.
   */
  bool counts, counts_if_changed;
  Term *counter;
  VECTOR(Rewrite) rewrites;
  Ending limit;
  Term *last;
  TermVector endings;
  bool may_start_late; /* The loop's test may fail in the first round by more than a step. */
  bool has_no_limit, has_no_last;
} Guess;

typedef struct {
  Terms *terms;
  Query *query;
  VECTOR(Guess) guesses;
  VECTOR(unsigned) numbers; /* The guess behind each of the query's loops. */
  Table tried;              /* Invariants and shortcuts, by term and loop. */
  Solver *solver;
  bool is_planned, has_strides, is_hard;
  bool is_reordered; /* Two outer loops that are paired step through memory differently. */
} Search;

static inline Guess *search_guess(const Search *search, unsigned loop) {
  return &search->guesses.items[search->numbers.items[loop]];
}

static inline bool guess_is_strided(const Guess *guess) {
  return guess->strides[LEFT] != guess->strides[RIGHT];
}

static inline bool varying_is_free(const Varying *varying) {
  return varying->chosen >= varying->candidates.count;
}

/* settle.c: runs the kernel, and withdraws what it doubts. */

RefinementResult settle_run(Search *search, Refinement *run, bool survey);
/* Explores without the solver until the runs show nothing new. */
void settle_survey(Search *search, Refinement *run, bool boldly);
/* Goes on from a survey. `last` is the kernel's run on the query as it is left. */
RefinementResult settle_guesses(Search *search, Refinement *last);
void settle_free(Search *search);

/* pairing.c */

/* How much two loops have in common by their points. */
unsigned pairing_likeness(const Term *a, const Term *b);
/* Makes a guess for each loop of the left side, and turns loops so that heads agree. */
void pairing_find(Search *search);
/* Runs the first round of a pair of innermost loops apart, once, and forgets their slots. */
bool pairing_peel(Search *search, Guess *guess);

/* cells.c: looks for memory that one side keeps in slots. Returns whether a guess changed. */
bool cells_explain(Search *search, const Refinement *run);

/* slots.c */

Varying *slots_find(const Guess *guess, int side, const Term *slot);
/* Its value in a cut's `entries` or `backs`. */
Term *slots_value_in(const State *states, const Varying *varying);
/* Whether both sides are taken to hold the same in this slot. */
bool slots_is_shared(const Guess *guess, const Varying *varying);
/* Adds the slots that the run saw change. Returns whether there were any. */
bool slots_grow(Search *search, const Refinement *run);
/* Replaces the query's loops by the current guesses. */
void slots_propose(Search *search);
/* Maps each free variable of the loop to its value in the cut's `entries` or `backs`. The caller
   frees it. */
Table slots_values(Terms *terms, const Guess *guess, const Cut *cut, const State *states);
/* Whether a term has a variable of this loop, and none that the loop may not use. */
bool slots_in_scope(const Refinement *run, const Cut *cut, Term *term);

/* Whether a term is the same in every round. */
bool slots_is_fixed(const Refinement *run, const Cut *cut, Term *term);
/* Makes a term the current definition. */
void slots_define(Varying *varying, Term *definition);

/* counting.c */

/* Whether a survey in lockstep shows loops that are not paired, or count differently. */
bool counting_is_needed(const Search *search, const Refinement *run);
/* Whether it shows a counter that the right side starts some steps further on. */
bool counting_starts_later(const Search *search, const Refinement *run);
/* How many slots of the left side move in equal steps. */
unsigned counting_steppers(const Refinement *run, const Cut *cut, const Guess *guess);
/* Defines by the counter the slots that move in equal steps. Returns whether there were any. */
bool counting_define(Search *search, const Refinement *run);
/* What a round adds to a slot's value, or NULL if that is not the same in each. For a vector, it is
   what is added to each lane. */
Term *counting_step(const Refinement *run, const Cut *cut, Term *head, Term *back);
/* Bounds each counter by its loop's tests. Returns whether a `last` changed. */
bool counting_limit(Search *search, const Refinement *run);
/* The rounds that a loop with a limit has to go. Sets the invariant that says it has not passed it.
 */
Term *counting_remainder(Terms *terms, const Guess *guess, Term **invariant);
/* Whether a test compares numbers that move in equal steps. */
bool counting_decides(const Refinement *run, const Cut *cut, const Guess *guess, Term *test);
Ending counting_last_round(const Refinement *run, const Cut *cut, const Guess *guess, int side);
/* About how far a number moves in a round, or 0. */
int64_t counting_slope(const Refinement *run, const Cut *cut, const Guess *guess, Term *term);

/* following.c: gives followers the conditions of the other side. Returns whether any changed. */
bool following_update(Search *search, const Refinement *run);

/* rewrites.c */

/* Proposes shortcuts. Returns whether there were new ones. */
bool rewrites_find(Search *search, const Refinement *run);
/* Keeps those that the run took, and offers the invariants that they need. */
void rewrites_confirm(Search *search, const Refinement *run);

/* twins.c: puts the right side's counted slots in the left side's terms. Returns whether it did. */
bool twins_explain(Search *search, const Refinement *run);

/* folds.c: defines accumulators that the other side keeps in parts. Returns whether it did. */
bool folds_explain(Search *search, const Refinement *run);

/* paces.c: relates slots that move together in uneven steps. Returns whether it did. */
bool paces_explain(Search *search, const Refinement *run);

/* ranges.c: describes what a loop has filled or copied so far. Returns whether it did. */
bool ranges_explain(Search *search, const Refinement *run);

/* relations.c: looks for definitions of the slots that have none. Timid guesses for the left side
   must be seen to hold; bold ones need only be plausible. Returns whether any was made. */
bool relations_explain(Search *search, const Refinement *run, bool boldly);

/* invariants.c: each returns whether it added any. */

bool invariants_offer(Search *search, Guess *guess, Term *formula);
bool invariants_guess(Search *search, const Refinement *run, bool widely);
bool invariants_guess_reserves(Search *search, const Refinement *run);
bool invariants_guess_measures(Search *search, const Refinement *run);

#endif
