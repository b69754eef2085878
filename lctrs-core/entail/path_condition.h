/* Path conditions, as a tree in which each node adds one condition to its parent. Equal paths are
   one pointer, and last as long as terms do. NULL is the infeasible path. */
#ifndef LCTRS_ENTAIL_PATH_CONDITION_H
#define LCTRS_ENTAIL_PATH_CONDITION_H

#include "lctrs-core/term/term.h"

typedef struct Path {
  const struct Path *parent;
  const struct Path *leap; /* An ancestor, such that any other is a few leaps and steps away. */
  Term *condition;
  unsigned depth;
} Path;

const Path *path_root(Terms *terms);
const Path *path_extend(Terms *terms, const Path *path, Term *condition);
/* Whether the condition is one of the path's, or a conjunct of one. */
bool path_states(const Path *path, const Term *condition);
const Path *path_at_depth(const Path *path, unsigned depth);
const Path *path_common(const Path *a, const Path *b);
bool path_within(const Path *path, const Path *ancestor);
/* Whether the two are seen to contradict each other where they part. */
bool path_excludes(const Path *a, const Path *b);
/* What `path` adds to the part that it shares with `other`. With no other, the whole condition. */
Term *path_beyond(Terms *terms, const Path *path, const Path *other);

#endif
