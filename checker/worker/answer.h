/* Outcomes as JSON, in the fields of a record (docs/plugin.md). Each function gives a new object.
 */
#ifndef CHECKER_WORKER_ANSWER_H
#define CHECKER_WORKER_ANSWER_H

#include "checker/protocol/outcome.h"

#include <jansson.h>

json_t *answer_outcome(Outcome outcome);
/* The answer about a function's `max_depth`. It is `proved`, or has either a `reason` or an `input`
   that overflows. It may have the number of a `call` to blame, with a `note`. */
json_t *answer_depth(DepthOutcome outcome);
/* The field `stack`: the paper's three comparisons, for a pair that has this verdict with no bound.
 */
json_t *answer_stack(const DepthClaim *claim, Verdict unbounded, const DepthOutcome sides[SIDES]);
json_t *answer_names(Names names);

#endif
