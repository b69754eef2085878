#include "checker/protocol/verdict.h"

#include "checker/support/json.h"

#include <string.h>

static const char *const names[VERDICT_COUNT] = {"proved",        "partial", "miscompiled",
                                                 "introduces-ub", "unknown", "unsupported"};

const char *verdict_name(Verdict verdict) {
  return names[verdict];
}

Verdict verdict_named(const char *name) {
  for (Verdict verdict = 0; verdict < VERDICT_COUNT; verdict++)
    if (strcmp(names[verdict], name) == 0)
      return verdict;
  return VERDICT_UNKNOWN;
}

json_t *verdict_outcome(Verdict verdict, const char *reason) {
  return json_pack("{s:s,s:o,s:f}", "verdict", names[verdict], "reason", json_text(reason), "ms",
                   0.0);
}

bool verdict_is_finding(const json_t *outcome) {
  Verdict verdict = verdict_named(json_field(outcome, "verdict"));
  return verdict == VERDICT_MISCOMPILED || verdict == VERDICT_INTRODUCES_UB ||
         json_is_true(json_object_get(json_object_get(outcome, "stack"), "finding"));
}
