#include "lctrs-core/theory/listener.h"

void listener_begin(Terms *terms) {
  terms->listener->begin_rewrite(terms->listener);
}

Term *listener_end(Terms *terms, const char *name, const Redex *redex, Term *result) {
  bool is_built = result && result->op != OP_ERROR;
  terms->listener->end_rewrite(terms->listener, name, *redex, is_built ? result : NULL);
  return result;
}
