/* Turns a pair of snapshots into a verdict.

   A request is a report record's first fields, and:
     before, after    each a map from block names to blocks, as the text of a term
     context          the declarations that both use, likewise
     redeclared       those that `after` has in place of some of them, or nothing
     earliest         a list of an earlier snapshot and its context, on which a counterexample must
   be defined too. With `is_first`, no pass has run before it bounds           [[head, latch,
   rounds]]: what GCC holds of the loops of `before` stale_bodies     the bodies may have undefined
   behaviour that GCC has since removed may_spin         nothing lets the compiler take it that the
   loops of `before` end unprovable       why the pair is not right even if the two programs agree
     assumptions      the names of the liberties that the context allows
     bodies           by callee, {program, widths, prologue, epilogue}: what replaces its calls
     assumed          statements to run before `before`, or nothing
     parameters       [{name, kind, width}], where kind is signed, unsigned, pointer or bits. A
                      pointer has the layout of its target, and may be `restricted` or have
                      {like, stride}: an earlier one that it may overlap, and its target's size
     result           a kind
     objects          [{name, layout, initial}], by their numbers from 1. The last is the bytes that
                      a variable starts with, in hexadecimal, or nothing
     refutable        whether a run on which the two differ would show a fault

   A layout is {kind, size}, with an `element` layout or with `fields` [{name, offset, layout}]
   and a `number`. A pointer's may have a `target`: a layout, or the number of one beside it. */
#ifndef CHECKER_PROGRAM_CHECKER_H
#define CHECKER_PROGRAM_CHECKER_H

#include "checker/protocol/verdict.h"
#include "checker/support/json.h"
#include "lctrs-core/evaluate/model.h"
#include "lctrs-core/syntax/module.h"

/* Set the first two fields and leave the rest zero. */
typedef struct {
  unsigned effort;
  const char *export_folder; /* May be NULL. */
  Module *module;
  Terms *terms;
  Language language;
  Solver solver;
  uint64_t function; /* The hash of the name in the last request. */
  int export_error;  /* The errno of an export that failed, until its reader clears it. */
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
void checker_free(Checker *checker);

/* problem.c */

/* Applies a symbol of the rule files. A failure if they do not declare it so. */
Term *problem_apply(const Problem *problem, const char *name, unsigned count, Term *const *args);
/* NULL, or why the request cannot be read. */
const char *problem_read(Problem *problem);
/* In characters of program text. A statement takes about 65. */
size_t problem_size(const Problem *problem);
/* Whether someone has asked about this one pair, and waits for it. */
bool problem_is_thorough(const Problem *problem);
Term *problem_start(const Problem *problem, int side, Mode mode, Term *const *arguments);
/* The claim that `after` refines `before`, as yet with no loops. The caller frees it. */
Query problem_query(const Problem *problem);

/* Reads a field of an object as a term of the given sort. NULL on failure. */
Term *problem_term(const Problem *problem, const json_t *object, const char *field, SortKind sort);

/* expand.c: the program with the request's bodies in place of their calls, and with a case for each
   of its targets at a call through a pointer. NULL on failure. */
Term *expand_calls(const Problem *problem, int side, Term *program);
/* Whether a block of such a program may be one of a body. */
bool expand_is_copy(const char *block);

/* order.c: the blocks of a program as a query's order, with loops nested. */
Term *order_blocks(Terms *terms, Term *program, const Symbol *jump);

#endif
