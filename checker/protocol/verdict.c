#include "checker/protocol/verdict.h"

#include "checker/support/json.h"

#include <string.h>

static const char *const names[VERDICT_COUNT] = {"proved",        "partial", "miscompiled",
                                                 "introduces-ub", "unknown", "unsupported"};

/* By the bits of DerivedRule. */
static const char *const rule_names[] = {"paste", "induction", "fold",    "grow",    "repeat",
                                         "climb", "heights",   "measure", "descend", NULL};

static const struct {
  Verdict verdict;
  const char *text;
} reasons[REASON_COUNT] = {
    [REASON_LOST] = {VERDICT_UNKNOWN, "the pair was lost"},
    [REASON_NO_WORKER] = {VERDICT_UNKNOWN, "the prover could not be started"},
    [REASON_WORKER_DIED] = {VERDICT_UNKNOWN, "the prover crashed or ran out of memory"},
    [REASON_TIME_LIMIT] = {VERDICT_UNKNOWN, "time limit"},
    [REASON_MALFORMED] = {VERDICT_UNKNOWN, "the request is malformed"},
    [REASON_UNREADABLE] = {VERDICT_UNKNOWN, NULL},
    [REASON_CALL_MISMATCH] = {VERDICT_UNKNOWN, "a call does not match its callee"},
    [REASON_UNPROVABLE] = {VERDICT_UNKNOWN, NULL},
    [REASON_NO_PROOF] = {VERDICT_UNKNOWN, NULL},
    [REASON_SOLVER_BUDGET] = {VERDICT_UNKNOWN, "solver budget"},
    [REASON_COMPILATION_BUDGET] = {VERDICT_UNKNOWN, "the compilation's budget is spent"},
    [REASON_NO_NORMAL_FORM] = {VERDICT_UNKNOWN, "what follows a recursive call is not understood"},
    [REASON_VACUOUS] = {VERDICT_UNKNOWN, "vacuous"},
    [REASON_UNTESTED_CONDITION] = {VERDICT_UNKNOWN,
                                   "the new code may be undefined, and no run got through it"},
    [REASON_PROVED] = {VERDICT_PROVED, ""},
    [REASON_OPEN_CONDITION] = {VERDICT_PARTIAL, "new-ub"},
    [REASON_OPEN_TERMINATION] = {VERDICT_PARTIAL, "termination"},
    [REASON_DIFFERENT_ENDS] = {VERDICT_MISCOMPILED, "the two sides end differently"},
    [REASON_UNDEFINED] = {VERDICT_INTRODUCES_UB, NULL}};

const char *verdict_name(Verdict verdict) {
  return names[verdict];
}

Verdict verdict_named(const char *name) {
  for (Verdict verdict = 0; verdict < VERDICT_COUNT; verdict++)
    if (strcmp(names[verdict], name) == 0)
      return verdict;
  return VERDICT_UNKNOWN;
}

bool verdict_is_open(Verdict verdict) {
  return verdict == VERDICT_UNKNOWN || verdict == VERDICT_PARTIAL;
}

Verdict reason_verdict(Reason reason) {
  return reasons[reason].verdict;
}

const char *reason_text(Reason reason) {
  return reasons[reason].text;
}

Verdict verdict_of_record(const json_t *record) {
  return verdict_named(json_field(record, "verdict"));
}

bool record_has_reason(const json_t *record, Reason reason) {
  return strcmp(json_field(record, "reason"), reason_text(reason)) == 0;
}

DerivedRules record_rules(const json_t *record) {
  const json_t *list = json_object_get(record, "rules");
  DerivedRules rules = 0;
  for (size_t i = 0; i < json_array_size(list); i++) {
    const char *name = json_string_value(json_array_get(list, i));
    for (unsigned bit = 0; name && rule_names[bit]; bit++)
      rules |= (DerivedRules)(strcmp(name, rule_names[bit]) == 0) << bit;
  }
  return rules;
}

/* The list is made anew, since copies of a record share the old one. */
void record_add_rules(json_t *record, DerivedRules rules) {
  if (!rules)
    return;
  rules |= record_rules(record);
  json_t *list = json_array();
  for (unsigned bit = 0; rule_names[bit]; bit++)
    if (rules >> bit & 1)
      json_array_append_new(list, json_string(rule_names[bit]));
  json_object_set_new(record, "rules", list);
}

json_t *verdict_outcome(Verdict verdict, const char *reason) {
  return json_pack("{s:s,s:o,s:f}", "verdict", names[verdict], "reason", json_text(reason), "ms",
                   0.0);
}

json_t *reason_outcome(Reason reason) {
  return verdict_outcome(reason_verdict(reason), reason_text(reason));
}

bool verdict_is_finding(const json_t *record) {
  Verdict verdict = verdict_of_record(record);
  return verdict == VERDICT_MISCOMPILED || verdict == VERDICT_INTRODUCES_UB ||
         json_is_true(json_object_get(json_object_get(record, "stack"), "finding"));
}
