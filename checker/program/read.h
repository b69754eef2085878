/* Makes a program of each snapshot of a pair. */
#ifndef CHECKER_PROGRAM_READ_H
#define CHECKER_PROGRAM_READ_H

#include "checker/program/problem.h"

/* Fills in the problem. If the pair cannot be read, gives false, and sets *flaw unless that is
 * NULL. */
bool read_problem(Problem *problem, Outcome *flaw);

#endif
