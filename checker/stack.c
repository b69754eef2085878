#include "checker/stack.h"

#include "checker/folding.h"

json_t *stack_decide(Checker *checker, const json_t *request) {
  const char *observer = json_field(request, "observer");
  if (*observer) {
    char *reason = concat("the depth of the stack changes, and ", observer, " can see it", NULL);
    json_t *outcome = verdict_outcome(VERDICT_UNKNOWN, reason);
    free(reason);
    return outcome;
  }
  if (json_object_get(request, "max_depth"))
    return verdict_outcome(VERDICT_UNKNOWN, "the depth is not bounded");
  return json_object_get(request, "self") ? recursion_decide(checker, request) : NULL;
}
