#include "lctrs-core/search/numeric/counters.h"

#include "lctrs-core/theory/theory.h"

int64_t counters_step(Terms *terms, Term *variable, Term *next) {
  if (variable->sort->kind == SORT_INT && term_same_sort(variable, next)) {
    const Term *step = linear_subtract(terms, next, variable);
    return term_is_small(step) ? (int64_t)step->value : 0;
  }
  uint64_t distance = 0;
  if (!variable->width || variable->width > 64 || !linear_distance(next, variable, &distance))
    return 0;
  return sign_extended(distance, variable->width);
}

void counters_progress(Terms *terms, Term *variable, Term *initial, int64_t step,
                       TermVector *formulas) {
  if (step == 0)
    return;
  Term *ends[] = {initial, variable};
  if (!variable->width) {
    Term *moved = linear_subtract(terms, variable, initial);
    VECTOR_PUSH(*formulas, compare_at_most(terms, OP_LESS, ends[step < 0], ends[step > 0]));
    if (step > 1 || step < -1)
      VECTOR_PUSH(*formulas,
                  logic_equal(terms, bitwise_divide(terms, OP_MODULO, moved, term_int(terms, step)),
                              term_int(terms, 0)));
    return;
  }
  for (Op op = OP_ULT; op <= OP_SLT; op++)
    VECTOR_PUSH(*formulas, compare_at_most(terms, op, ends[step < 0], ends[step > 0]));
  /* Of the step's factors, only the powers of two survive wrapping around. */
  unsigned zeros = (unsigned)__builtin_ctzll((uint64_t)step);
  if (zeros)
    VECTOR_PUSH(*formulas, logic_equal(terms, bits_extract(terms, initial, 0, zeros),
                                       bits_extract(terms, variable, 0, zeros)));
}

void counters_gaps(Terms *terms, Term *test, TermVector *gaps) {
  bool negated = test->op == OP_NOT;
  const Term *atom = negated ? test->args[0] : test;
  if (atom->op == OP_LESS) {
    VECTOR_PUSH(*gaps, linear_subtract(terms, atom->args[!negated], atom->args[negated]));
  } else if (atom->op == OP_EQUAL && atom->args[0]->width) {
    VECTOR_PUSH(*gaps, linear_subtract(terms, atom->args[0], atom->args[1]));
    VECTOR_PUSH(*gaps, linear_negate(terms, VECTOR_LAST(*gaps)));
  }
}
