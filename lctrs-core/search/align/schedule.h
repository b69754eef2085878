/* Lines up the loops of two sides that do not run in lockstep, by rewriting their orders. */
#ifndef LCTRS_SEARCH_ALIGN_SCHEDULE_H
#define LCTRS_SEARCH_ALIGN_SCHEDULE_H

#include "lctrs-core/search/align/loop_profile.h"

/* The choices that only an attempt can decide. */
typedef struct {
  bool left_is_split; /* Several loops of the left may stand against one of the right. */
  bool has_tails; /* After its unroll factors, the unsplit side may have single iterations to go. */
  bool counts_all; /* Even loops that are the same on both sides get a counter. */
  bool unrolls;    /* Changed loops with a constant number of iterations are run to their end. */
  bool
      has_heads; /* Some iterations of the left come before the loop of the right, or replace it. */
  bool has_rests;  /* Where the right side skips a loop, the left runs it alone. */
  unsigned peeled; /* So many iterations of each changed pair are run apart. */
} Variant;

typedef struct {
  ProfileVector profiles[SIDES];
  Table iterations; /* By head: 1 more than the iterations of a left loop that the right has spelt
                       out. */
  Table outlived;   /* The heads of loops whose results the right side computes in another way. */
} Schedule;

/* Gives the search its guesses, and its query new orders. */
void schedule_apply(const Schedule *schedule, Variant variant, Search *search);
/* Fills in `iterations` from a dry run with heads. Returns whether there are any. */
bool schedule_count_heads(Schedule *schedule, const Search *search, const Refinement *run);
/* Fills in `outlived` from a dry run in lockstep. Returns whether there are any. */
bool schedule_find_outlived(Schedule *schedule, const Refinement *run);
void schedule_free(Schedule *schedule);

#endif
