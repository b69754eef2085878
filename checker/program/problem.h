/* A pair as configurations of machine IMP. */
#ifndef CHECKER_PROGRAM_PROBLEM_H
#define CHECKER_PROGRAM_PROBLEM_H

#include "checker/program/checker.h"

/* The values of 'mode in semantics/machine-syntax.lctrs. */
typedef enum { MODE_PROVING, MODE_REFUTING_AFTER, MODE_REFUTING_BEFORE } Mode;

/* Set the first two fields. The others come from read_problem, and the owner frees `arguments`. */
typedef struct {
  Checker *checker;
  const Pair *pair;
  Term *programs[SIDES], *orders[SIDES];
  TermVector arguments;
  unsigned size;      /* The statements of `after`, without those of bodies. */
  DerivedRules rules; /* By which the programs were made of the snapshots. */
} Problem;

/* Applies a symbol of the rule files. A failure if they do not declare it so. */
Term *problem_apply(const Problem *problem, const char *name, unsigned count, Term *const *args);
/* Reads a text of the pair, which may be NULL, as a term of the given sort. NULL on failure. The
   name is for messages. */
Term *problem_term(const Problem *problem, const char *name, const char *text, SortKind sort);
/* The blocks of a side as its snapshot has them. NULL on failure. */
Term *problem_blocks(const Problem *problem, int side);
/* An empty one if there are fewer. */
Parameter problem_parameter(const Problem *problem, unsigned index);
Term *problem_start(const Problem *problem, int side, Mode mode, Term *const *arguments);
/* The claim that `after` refines `before`, as yet with no loops. The caller frees it. */
Query problem_query(const Problem *problem);

#endif
