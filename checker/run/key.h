/* The canonical form of a request, under which its outcome is cached. */
#ifndef CHECKER_RUN_KEY_H
#define CHECKER_RUN_KEY_H

#include "checker/run/task.h"
#include "checker/support/digest.h"

/* Requests share a key if they differ only in the numbers that GCC gave to objects, callees and
   types: these shift whenever a declaration is added. False if the prover is unknown. */
bool key_of(const char *prover, const Task *task, PartKind request, bool has_earliest, Digest *key);

#endif
