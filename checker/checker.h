/* Turns a pair of snapshots into a verdict.

   A request is a report record's first fields, and:
     before, after    each a map from block names to blocks, as the text of a term
     context          the declarations that both use, likewise
     parameters       [{name, kind, width}], where kind is signed, unsigned, pointer or bits
     result           a kind
     objects          [{name, kind, size}], by their numbers from 1
     interprocedural  whether the change may rest on the bodies of other functions */
#ifndef CHECKER_CHECKER_H
#define CHECKER_CHECKER_H

#include "checker/json.h"
#include "checker/verdict.h"
#include "lctrs-core/solve/model.h"
#include "lctrs-core/syntax/module.h"

/* Set the first two fields and leave the rest zero. */
typedef struct {
  unsigned effort;
  const char *export_folder; /* May be NULL. */
  Module *module;
  Terms *terms;
  Language language;
  Solver solver;
} Checker;

/* The values of 'mode in semantics/machine-syntax.lctrs. */
typedef enum { MODE_PROVING, MODE_REFUTING_AFTER, MODE_REFUTING_BEFORE } Mode;

/* A request, read into terms. */
typedef struct {
  Checker *checker;
  const json_t *request;
  Term *programs[SIDES], *orders[SIDES];
  TermVector arguments;
} Problem;

/* checker.c */

/* Loads the rules from a folder or, given NULL, the embedded ones. On failure, the cause is in
   checker->module->error. */
bool checker_load(Checker *checker, const char *semantics);
/* Gives a new outcome (verdict.h). */
json_t *checker_check(Checker *checker, const json_t *request);
void checker_free(Checker *checker);

/* problem.c */

/* Applies a symbol of the rule files. A failure if they do not declare it so. */
Term *problem_apply(const Problem *problem, const char *name, unsigned count, Term *const *args);
/* NULL, or why the request cannot be read. */
const char *problem_read(Problem *problem);
Term *problem_start(const Problem *problem, int side, Mode mode, Term *const *arguments);
/* The claim that `after` refines `before`, as yet with no loops. The caller frees it. */
Query problem_query(const Problem *problem);

/* order.c: the blocks of a program as a query's order, with loops nested. */
Term *order_blocks(Terms *terms, Term *program, const Symbol *jump);

/* witness.c: a new outcome with a replayed counterexample, or NULL if none is found. */
json_t *witness_find(const Problem *problem, bool may_differ);

/* replay.c */

/* A run of one side on the inputs of a model. */
typedef struct {
  Term *end;   /* The last configuration. NULL if the run is inconclusive. */
  Term *fault; /* The reason of the requirement that it broke, or NULL. */
} Replay;

Replay replay_run(const Problem *problem, Model *model, int side, Term *const *arguments);
/* Whether a requirement only keeps runs tame, and does not stand for undefined behaviour. */
bool replay_is_taming(const Term *reason);

/* describe.c: the "counterexample" field of a report record. */
json_t *describe_counterexample(const Problem *problem, Model *model, Term *const *arguments,
                                const Replay *replays);

#endif
