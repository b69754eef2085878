/* Runs a function of a program step by step, under the rules that proofs use. */
#ifndef CHECKER_CONFORM_EXECUTION_H
#define CHECKER_CONFORM_EXECUTION_H

#include "checker/conform/environment.h"

typedef enum {
  EXECUTION_RETURNED,
  EXECUTION_EXITED,
  EXECUTION_UNDEFINED, /* A step broke a requirement, or the rules have none to take. */
  EXECUTION_UNFINISHED /* A limit was reached, or the environment does not know what comes next. */
} ExecutionEnd;

/* Set the first two fields and leave the rest zero. One can serve many runs. */
typedef struct {
  Environment *environment;
  uint64_t step_limit;
  uint64_t steps, runs;
  Table entered;           /* The names of the blocks so far. */
  Term *block;             /* The latest of them. */
  uint64_t variadic_depth; /* That of the latest frame with further arguments, or 0. */
  Term *results;           /* The list of values that the function returned. */
  char detail[400];
} Execution;

ExecutionEnd execution_call(Execution *execution, Term *routine, Term *arguments);

#endif
