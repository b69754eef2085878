/* Hands a pair to the part of the checker that decides its kind. */
#ifndef CHECKER_WORKER_DISPATCH_H
#define CHECKER_WORKER_DISPATCH_H

#include "checker/program/checker.h"

/* Gives a new answer (answer.h). */
json_t *dispatch_pair(Checker *checker, const Pair *pair);

#endif
