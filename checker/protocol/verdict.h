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

const char *verdict_name(Verdict verdict);
/* VERDICT_UNKNOWN for any other text. */
Verdict verdict_named(const char *name);
/* A new object with the fields "verdict", "reason" and "ms" of a report record. */
json_t *verdict_outcome(Verdict verdict, const char *reason);
/* Whether an outcome or a record shows a fault in a pass. */
bool verdict_is_finding(const json_t *outcome);

#endif
