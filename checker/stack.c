#include "checker/stack.h"

#include "checker/folding.h"

json_t *stack_decide(Checker *checker, const json_t *request) {
  if (!json_is_true(json_object_get(request, "recursive")))
    return NULL;
  return recursion_decide(checker, request);
}
