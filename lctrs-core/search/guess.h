/* What the parts of the search share. */
#ifndef LCTRS_GUESS_H
#define LCTRS_GUESS_H

#include "lctrs-core/search/search.h"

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
  bool explained, explained_boldly;
} Varying;

typedef struct {
  Term *points[SIDES];
  bool cut; /* Otherwise it is unrolled. */
  bool peeled, cells_sought;
  VECTOR(Varying) slots;

  TermVector invariants, measures;
} Guess;

typedef struct {
  Terms *terms;
  Query *query;
  VECTOR(Guess) guesses;
  VECTOR(unsigned) numbers; /* The guess behind each of the query's loops. */
  Table tried;              /* Invariants, by formula and loop. */
} Search;

static inline Guess *search_guess(const Search *search, unsigned loop) {
  return &search->guesses.items[search->numbers.items[loop]];
}

static inline bool varying_is_free(const Varying *varying) {
  return varying->chosen >= varying->candidates.count;
}

/* pairing.c: makes a guess for each loop of the left side, and turns loops so that heads agree. */
void pairing_find(Search *search);
/* Runs the first round of a pair of innermost loops apart, once, and forgets their slots. */
bool pairing_peel(Search *search, Guess *guess);

/* cells.c: looks for memory that one side keeps in slots. Returns whether a guess changed. */
bool cells_explain(Search *search, const Refinement *run);

/* slots.c */

Varying *slots_find(const Guess *guess, int side, const Term *slot);
/* Whether both sides are taken to hold the same in this slot. */
bool slots_is_shared(const Guess *guess, const Varying *varying);
/* Adds the slots that the run saw change. Returns whether there were any. */
bool slots_grow(Search *search, const Refinement *run);
/* Replaces the query's loops by the current guesses. */
void slots_propose(Search *search);
/* Maps each free variable of the loop to its value in the given states. The caller frees it. */
Table slots_values(const Guess *guess, const State *states);
/* Whether a term has a variable of this loop, and none that the loop may not use. */
bool slots_in_scope(const Refinement *run, const Cut *cut, Term *term);

/* relations.c: looks for definitions of the slots that have none. Timid guesses for the left side
   must be seen to hold; bold ones need only be plausible. Returns whether any was made. */
bool relations_explain(Search *search, const Refinement *run, bool boldly);

/* invariants.c: each returns whether it added any. */

bool invariants_guess(Search *search, const Refinement *run, bool widely);
bool invariants_guess_measures(Search *search, const Refinement *run);

#endif
