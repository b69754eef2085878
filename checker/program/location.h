/* Which statement of `after` a configuration has got to. */
#ifndef CHECKER_PROGRAM_LOCATION_H
#define CHECKER_PROGRAM_LOCATION_H

#include "checker/program/problem.h"

/* It has no block if the configuration is NULL, or is in the body of a callee or at its end. */
Location location_of(const Problem *problem, const Term *configuration);

#endif
