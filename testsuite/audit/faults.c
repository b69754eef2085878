/* Linked into build/faulty alone, in the place of the functions that the Makefile wraps. It plants
   the fault that EQUIVCHECK_FAULT names. */
#include "lctrs-core/entail/cdcl/state.h"
#include "lctrs-core/theory/theory.h"

Bounds __real_bounds_of(Terms *terms, Term *a);
bool __real_linear_distance(const Term *a, const Term *b, uint64_t *distance);
Literal __real_form_at_most(SolverState *state, const Form *a, const Form *b);

static bool is_planted(const char *name) {
  const char *chosen = getenv("EQUIVCHECK_FAULT");
  return chosen && strcmp(chosen, name) == 0;
}

/* A remainder never reaches its greatest value. */
Bounds __wrap_bounds_of(Terms *terms, Term *a) {
  Bounds bounds = __real_bounds_of(terms, a);
  bounds.umax -= is_planted("bounds") && a->op == OP_UREM;
  return bounds;
}

/* Addresses that are three bytes apart are four apart. */
bool __wrap_linear_distance(const Term *a, const Term *b, uint64_t *distance) {
  bool is_known = __real_linear_distance(a, b, distance);
  *distance += is_planted("distance") && is_known && *distance == 3;
  return is_known;
}

/* The decision procedure takes <= for <. */
Literal __wrap_form_at_most(SolverState *state, const Form *a, const Form *b) {
  return __real_form_at_most(state, is_planted("order") ? form_offset(state, a, 1) : a, b);
}
