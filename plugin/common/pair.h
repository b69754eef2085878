/* The two snapshots around a pass. */
#ifndef PLUGIN_COMMON_PAIR_H
#define PLUGIN_COMMON_PAIR_H

#include "plugin/common/snapshot.h"

/* What a pass looks at: one function, also the bodies of its callees, or also its callers. */
enum Reach { REACH_FUNCTION, REACH_CALLEES, REACH_PROGRAM };

/* A function's first snapshot or, once calls have been inlined into it, the first since. */
struct Earliest {
  json_t *text; /* From context_describe_alone. NULL if there is none. */
  bool is_first;
};

struct Pair {
  tree function;
  const opt_pass *pass;
  Reach reach;
  const Snapshot &before, &after;
  const Earliest &earliest;
};

#endif
