/* Runs a function of a program step by step, under the rules that proofs use. */
#ifndef CONFORM_RUN_H
#define CONFORM_RUN_H

#include "checker/conform/world.h"

typedef enum {
  RUN_RETURNED,
  RUN_EXITED,
  RUN_UNDEFINED, /* A step broke a requirement, or the rules have none to take. */
  RUN_UNFINISHED /* A limit was reached, or the world does not know what comes next. */
} RunEnd;

/* Set the first two fields and leave the rest zero. One can serve many runs. */
typedef struct {
  World *world;
  uint64_t step_limit;
  uint64_t steps, runs;
  Table entered;           /* The names of the blocks so far. */
  Term *block;             /* The latest of them. */
  uint64_t variadic_depth; /* That of the latest frame with further arguments, or 0. */
  Term *results;           /* The list of values that the function returned. */
  char detail[400];
} Run;

RunEnd run_function(Run *run, Term *routine, Term *arguments);

#endif
