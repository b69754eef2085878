#include "checker/stack.h"

json_t *stack_decide(Checker *checker, const json_t *request) {
  (void)checker;
  (void)request;
  return NULL;
}
