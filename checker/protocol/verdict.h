/* Verdicts and their reasons, with the words that reports have for them. */
#ifndef CHECKER_PROTOCOL_VERDICT_H
#define CHECKER_PROTOCOL_VERDICT_H

#include <jansson.h>
#include <stdbool.h>

typedef enum {
  VERDICT_PROVED,
  VERDICT_PARTIAL,
  VERDICT_MISCOMPILED,
  VERDICT_INTRODUCES_UB,
  VERDICT_UNKNOWN,
  VERDICT_UNSUPPORTED,
  VERDICT_COUNT
} Verdict;

/* Each belongs to one verdict. Those marked "detail" take their text from elsewhere. */
typedef enum {
  REASON_LOST,
  REASON_NO_WORKER,
  REASON_WORKER_DIED,
  REASON_TIME_LIMIT,
  REASON_MALFORMED,
  REASON_UNREADABLE, /* Detail: the parser's message. */
  REASON_CALL_MISMATCH,
  REASON_UNPROVABLE, /* Detail: what is wrong even if the two sides agree. */
  REASON_NO_PROOF,   /* Detail: where the proof stopped. */
  REASON_SOLVER_BUDGET,
  REASON_COMPILATION_BUDGET,
  REASON_NO_NORMAL_FORM,
  REASON_VACUOUS,
  REASON_UNTESTED_CONDITION,
  REASON_PROVED,
  REASON_OPEN_CONDITION,
  REASON_OPEN_TERMINATION,
  REASON_DIFFERENT_ENDS,
  REASON_UNDEFINED, /* Detail: the condition that `after` breaks. */
  REASON_COUNT
} Reason;

/* The rules that a proof may use outside the kernel. docs/proofs.md says why each is sound. */
typedef enum {
  DERIVED_PASTE = 1 << 0,
  DERIVED_INDUCTION = 1 << 1,
  DERIVED_FOLD = 1 << 2,
  DERIVED_GROW = 1 << 3,
  DERIVED_REPEAT = 1 << 4,
  DERIVED_CLIMB = 1 << 5,
  DERIVED_HEIGHTS = 1 << 6,
  DERIVED_MEASURE = 1 << 7,
  DERIVED_DESCEND = 1 << 8
} DerivedRule;
typedef unsigned DerivedRules; /* A set of those. */

const char *verdict_name(Verdict verdict);
/* VERDICT_UNKNOWN for any other text. */
Verdict verdict_named(const char *name);
/* Whether it is `unknown` or `partial`. */
bool verdict_is_open(Verdict verdict);

Verdict reason_verdict(Reason reason);
/* NULL if it takes a detail. */
const char *reason_text(Reason reason);

/* The rest is about JSON: a record, or the answer of a worker, which joins one. */

Verdict verdict_of_record(const json_t *record);
/* Only for a reason with a text of its own. */
bool record_has_reason(const json_t *record, Reason reason);
DerivedRules record_rules(const json_t *record);
/* Adds to the field "rules", which is left out while it is empty. */
void record_add_rules(json_t *record, DerivedRules rules);
/* A new object with the fields "verdict", "reason" and "ms". */
json_t *verdict_outcome(Verdict verdict, const char *reason);
/* The same for a reason with a text of its own. */
json_t *reason_outcome(Reason reason);
/* Whether it shows a fault in a pass. */
bool verdict_is_finding(const json_t *record);

#endif
