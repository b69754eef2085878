/* A counterexample as a C program, which calls the function natively and compares what it does with
   what it did before the pass. The function's own source must come before it.

   A request has the field `native` if C can call the function:
     signature   a letter for the result and each parameter: void, integer, pointer, float, double
   or ? variables   those at file scope that it uses, by name: whether each is public */
#ifndef CHECKER_REPLAY_REPRODUCER_H
#define CHECKER_REPLAY_REPRODUCER_H

#include "checker/replay/replay.h"

/* A new string. NULL unless the run needs only scalars and plain memory, and is defined on both
   sides. */
json_t *driver_write(const Problem *problem, Model *model, unsigned input_count,
                     const Replay *replays);

#endif
