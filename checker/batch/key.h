/* The canonical form of a request, under which its outcome is cached. */
#ifndef CHECKER_BATCH_KEY_H
#define CHECKER_BATCH_KEY_H

#include "checker/batch/task.h"
#include "checker/digest.h"

/* Requests share a key if they differ only in the numbers that GCC gave to objects, callees and
   types: these shift whenever a declaration is added. False if the prover is unknown. */
bool key_of(const char *prover, const Task *task, PartKind request, bool has_earliest, Digest *key);

#endif
