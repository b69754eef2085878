/* What a loop does in an iteration, from a look at its side alone. */
#ifndef LCTRS_SEARCH_ALIGN_LOOP_PROFILE_H
#define LCTRS_SEARCH_ALIGN_LOOP_PROFILE_H

#include "lctrs-core/search/invariants/guess.h"

/* How far things move in an iteration. */
typedef enum {
  STEP_SIZE_WRITES,
  STEP_SIZE_LOADS,
  STEP_SIZE_LANES,
  STEP_SIZE_POSITIONS,
  STEP_SIZES
} StepSize;

typedef struct {
  Term *head;
  const Path *entry;               /* NULL if no run gets there. */
  uint64_t step_sizes[STEP_SIZES]; /* The greatest of each kind, or 0. */
  TermVector marks;                /* The inputs and the operations that it depends on. */
  Term *body;                      /* If it begins with a test for leaving, the point after that. */
  Term *last_iteration;            /* Its number, if that is known. */
  bool writes;
} Profile;
typedef VECTOR(Profile) ProfileVector;

ProfileVector profile_side(const Query *query, Solver *solver, int side);
/* NULL if the loop is never reached. */
const Profile *profile_find(const ProfileVector *profiles, const Term *head);
/* From 0 to 100. */
unsigned profile_likeness(const Profile *a, const Profile *b);
void profile_free(ProfileVector *profiles);

#endif
