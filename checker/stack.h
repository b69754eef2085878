/* Requests about recursion and the depth of the stack. */
#ifndef CHECKER_STACK_H
#define CHECKER_STACK_H

#include "checker/checker.h"

/* Gives a new outcome, or NULL if the request is an ordinary pair. */
json_t *stack_decide(Checker *checker, const json_t *request);

#endif
