/* Lines up the loops of two sides that do not run in lockstep, by rewriting their orders. */
#ifndef LCTRS_SEARCH_ALIGN_SCHEDULE_H
#define LCTRS_SEARCH_ALIGN_SCHEDULE_H

#include "lctrs-core/search/align/loop_profile.h"

/* The choices that only a trial can settle. */
typedef struct {
  bool left_leads; /* Several loops of the left may stand against one of the right. */
  bool has_tails;  /* After its strides, the follower may have single rounds to go. */
  bool counts_all; /* Even loops that are the same on both sides get a counter. */
  bool unrolls;    /* Changed loops with a constant number of rounds are run to their end. */
  bool has_heads;  /* Some rounds of the left come before the loop of the right, or replace it. */
  bool has_rests;  /* Where the right side skips a loop, the left runs it alone. */
  unsigned peeled; /* So many rounds of each changed pair are run apart. */
} Variant;

typedef struct {
  SketchVector sketches[SIDES];
  Table rounds;   /* By head: 1 more than the rounds of a left loop that the right has spelt out. */
  Table outlived; /* The heads of loops whose results the right side computes in another way. */
} Plan;

/* Gives the search its guesses, and its query new orders. */
void plan_apply(const Plan *plan, Variant variant, Search *search);
/* Fills in `rounds` from a survey with heads. Returns whether there are any. */
bool plan_count_heads(Plan *plan, const Search *search, const Refinement *run);
/* Fills in `outlived` from a survey in lockstep. Returns whether there are any. */
bool plan_find_outlived(Plan *plan, const Refinement *run);
void plan_free(Plan *plan);

#endif
