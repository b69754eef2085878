/* A counterexample as a C program, which calls the function natively and compares what it does with
   what it did before the pass. The function's own source must come before it. */
#ifndef CHECKER_REPLAY_REPRODUCER_H
#define CHECKER_REPLAY_REPRODUCER_H

#include "checker/replay/replay.h"

/* It lasts until the next request. NULL unless the run needs only scalars and plain memory, and is
   defined on both sides. */
const char *reproducer_write(const Problem *problem, Model *model, unsigned input_count,
                             const Replay *replays);

#endif
