/* What tells one prover from another. */
#ifndef CHECKER_WORKER_IDENTITY_H
#define CHECKER_WORKER_IDENTITY_H

#include <jansson.h>

/* A worker's new greeting. Its field "prover" is a digest of this build, of the solver's and of the
   rules, and is left out if the build cannot be told. */
json_t *identity_greeting(const char *rules);

#endif
