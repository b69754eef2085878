/* Hands a request to the part of the checker that decides its kind. */
#ifndef CHECKER_WORKER_DISPATCH_H
#define CHECKER_WORKER_DISPATCH_H

#include "checker/program/checker.h"

/* Gives a new outcome (verdict.h). */
json_t *dispatch_request(Checker *checker, const json_t *request);

#endif
