/* What a loop does in a round, from a look at its side alone. */
#ifndef LCTRS_SEARCH_ALIGN_LOOP_PROFILE_H
#define LCTRS_SEARCH_ALIGN_LOOP_PROFILE_H

#include "lctrs-core/search/invariants/guess.h"

/* How far things move in a round. */
typedef enum { PACE_WRITES, PACE_LOADS, PACE_LANES, PACE_SLOTS, PACES } Pace;

typedef struct {
  Term *head;
  const Path *entry;     /* NULL if no run gets there. */
  uint64_t paces[PACES]; /* The greatest of each kind, or 0. */
  TermVector marks;      /* The inputs and the operations that it depends on. */
  Term *body;            /* If it begins with a test for leaving, the point after that. */
  Term *last_round;      /* Its number, if that is known. */
  bool writes;
} Sketch;
typedef VECTOR(Sketch) SketchVector;

SketchVector sketch_side(const Query *query, Solver *solver, int side);
/* NULL if the loop is never reached. */
const Sketch *sketch_find(const SketchVector *sketches, const Term *head);
/* From 0 to 100. */
unsigned sketch_likeness(const Sketch *a, const Sketch *b);
void sketch_free(SketchVector *sketches);

#endif
