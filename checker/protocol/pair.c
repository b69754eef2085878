#include "checker/protocol/pair.h"

#include <string.h>

bool names_contain(Names names, const char *name) {
  for (unsigned i = 0; i < names.count; i++)
    if (strcmp(names.items[i], name) == 0)
      return true;
  return false;
}

const Body *pair_body(const Pair *pair, const char *callee) {
  VECTOR_EACH (body, pair->bodies)
    if (strcmp(body->name, callee) == 0)
      return body;
  return NULL;
}

int depth_claim_caller(const DepthClaim *claim, const char *function) {
  for (unsigned i = 0; i < claim->callers.count; i++)
    if (strcmp(claim->callers.items[i].name, function) == 0)
      return (int)i;
  return NO_CALLER;
}
