/* Listens to the prover, and puts each rewrite and entailment to cvc5: see docs/audit.md. */
#ifndef CHECKER_AUDIT_AUDIT_H
#define CHECKER_AUDIT_AUDIT_H

#include "checker/audit/claim.h"
#include "checker/audit/cvc5.h"

typedef enum { AUDIT_CONFIRMED, AUDIT_UNDECIDED, AUDIT_CONTRADICTED, AUDIT_OUTCOMES } AuditOutcome;

extern const char *const audit_outcome_names[AUDIT_OUTCOMES];
/* The name under which entailments are counted. */
extern const char audit_entailment[];

typedef struct {
  const char *name;
  uint64_t uses;
  uint64_t instances[AUDIT_OUTCOMES]; /* Those that have different scripts. */
} Tally;

typedef struct {
  Listener listener;
  Cvc5 cvc5;
  const char *keep_folder; /* For the last script of each instance, or NULL. */
  int keep_error;          /* The errno of the first that could not be written. */
  VECTOR(Tally) tallies;
  Table tally_numbers, answers, counted;
  Bytes script;

  const char *file;
  Terms *terms;
  Table seen;
  Arena redexes;
  void *first_redex;
  EquationVector inner;       /* The finished rewrites within those that are under way, */
  VECTOR(unsigned) under_way; /* and where each of those starts among them. */
} Audit;

void audit_init(Audit *audit, unsigned effort, const char *keep_folder);
/* Listens to a store from now on. What is contradicted goes to standard output, with `file`. */
void audit_attach(Audit *audit, Terms *terms, const char *file);
/* Whether cvc5 or the folder has failed. Nothing more is checked then. */
bool audit_has_failed(const Audit *audit);
void audit_free(Audit *audit);

#endif
