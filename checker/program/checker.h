/* What a worker keeps from one pair to the next: the rules, the terms and the solver. */
#ifndef CHECKER_PROGRAM_CHECKER_H
#define CHECKER_PROGRAM_CHECKER_H

#include "checker/protocol/outcome.h"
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
  Arena arena;       /* For what lasts as long as one request. */
  uint64_t function; /* The hash of the name in the last request. */
  int export_error;  /* The errno of an export that failed, until its reader clears it. */
} Checker;

/* Loads the rules from a folder or, given NULL, the embedded ones. On failure, the cause is in
   checker->module->error. */
bool checker_load(Checker *checker, const char *semantics);
void checker_free(Checker *checker);

/* Copies a text, which then lasts until the next request. */
const char *checker_keep(Checker *checker, const char *text);
/* The same, and frees the text. */
const char *checker_take(Checker *checker, char *text);
/* An outcome whose reason takes a detail, which is copied. */
Outcome checker_outcome(Checker *checker, Reason reason, const char *detail);

#endif
