/* Lemmas on choices, and on the operations that are not linear. */
#include "lctrs-core/entail/cdcl/state.h"

#include "lctrs-core/rewrite/rewrite.h"
#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

static Literal at_most(SolverState *state, const Form *a, const Form *b) {
  return form_at_most(state, a, b);
}

/* The dividend is the divisor times the quotient plus a remainder that has the dividend's sign. */
static void divide_by_constant(SolverState *state, const TheoryTerm *node, Wide divisor,
                               bool is_signed) {
  Term *term = node->term;
  Term *quotient =
      bitwise_divide(state->terms, is_signed ? OP_SDIV : OP_UDIV, term->args[0], term->args[1]);
  const Form *zero = form_constant(state, 0);
  const Form *dividend = words_value(state, term->args[0], is_signed);
  const Form *rest = form_add(state, dividend, -divisor, words_value(state, quotient, is_signed));
  if (term != quotient) {
    LEMMA(state, form_equal(state, words_value(state, term, is_signed), rest));
    return;
  }
  Literal positive = at_most(state, zero, dividend);
  LEMMA(state, positive ^ 1, at_most(state, zero, rest));
  LEMMA(state, positive, at_most(state, rest, zero));
  LEMMA(state, at_most(state, rest, form_constant(state, divisor - 1)));
  LEMMA(state, at_most(state, form_constant(state, 1 - divisor), rest));
}

/* Unless a literal holds, a number lies from 0 to `end`, or from `end` to 0. */
static void confine(SolverState *state, Literal first, Literal second, const Form *number,
                    const Form *end, bool is_below) {
  const Form *zero = form_constant(state, 0);
  LEMMA(state, first, second, at_most(state, is_below ? end : zero, number));
  LEMMA(state, first, second, at_most(state, number, is_below ? zero : end));
}

/* No result is further from 0 than the dividend, and a remainder is nearer than the divisor. */
static void divide_with_signs(SolverState *state, Op op, const Form *dividend, const Form *divisor,
                              const Form *result) {
  const Form *zero = form_constant(state, 0);
  const Form *opposite = form_add(state, zero, -1, op == OP_SREM ? divisor : dividend);
  Literal natural = at_most(state, zero, dividend);
  Literal not_positive = at_most(state, divisor, zero);
  Literal not_negative = at_most(state, zero, divisor);
  confine(state, natural, not_positive, result, dividend, true);
  if (op == OP_SDIV) {
    confine(state, natural ^ 1, not_negative, result, opposite, true);
    LEMMA(state, natural, not_negative, at_most(state, result, opposite));
    /* The least number divided by -1 is itself. */
    LEMMA(state, natural, not_negative, at_most(state, zero, result),
          form_equal(state, result, dividend));
    return;
  }
  confine(state, natural, not_negative, result, dividend, true);
  confine(state, natural ^ 1, not_negative, result, dividend, false);
  LEMMA(state, not_positive, at_most(state, result, opposite) ^ 1);
  LEMMA(state, not_negative, at_most(state, result, divisor) ^ 1);
  LEMMA(state, not_negative, at_most(state, opposite, result) ^ 1);
}

static void expand_division(SolverState *state, const TheoryTerm *node) {
  Term *term = node->term;
  bool is_signed = term->op == OP_SDIV || term->op == OP_SREM;
  const Form *divisor = words_value(state, term->args[1], is_signed);
  if (term->args[1]->op == OP_NUMBER && divisor->constant > 0 && divisor->constant < UINT32_MAX) {
    divide_by_constant(state, node, divisor->constant, is_signed);
    return;
  }
  const Form *zero = form_constant(state, 0);
  const Form *dividend = words_value(state, term->args[0], is_signed);
  const Form *result = words_value(state, term, is_signed);
  Literal odd[] = {at_most(state, divisor, zero), at_most(state, zero, dividend) ^ 1};
  LEMMA(state, odd[0], odd[1], at_most(state, zero, result));
  LEMMA(state, odd[0], odd[1], at_most(state, result, dividend));
  if (term->op == OP_UREM || term->op == OP_SREM)
    LEMMA(state, odd[0], at_most(state, divisor, result) ^ 1);
  if (is_signed)
    divide_with_signs(state, term->op, dividend, divisor, result);
}

static void expand_bitwise(SolverState *state, Term *term) {
  const Form *result = words_value(state, term, false);
  const Form *sum = form_constant(state, 0);
  for (unsigned i = 0; i < (term->op == OP_LSHR ? 1U : term->arity); i++) {
    const Form *operand = words_value(state, term->args[i], false);
    sum = form_add(state, sum, 1, operand);
    if (term->op == OP_BITS_AND)
      LEMMA(state, at_most(state, result, operand));
    else if (term->op == OP_BITS_OR)
      LEMMA(state, at_most(state, operand, result));
  }
  if (term->op != OP_BITS_AND)
    LEMMA(state, at_most(state, result, sum));
}

static bool hides_choices(const Term *term) {
  return term->op == OP_LOAD || term->op == OP_UNINTERPRETED || term->op == OP_VARIABLE ||
         !term->width;
}

static Term *first_choice(const Term *term, int depth) {
  for (unsigned i = 0; depth > 0 && i < term->arity; i++) {
    const Term *arg = term->args[i];
    Term *found = arg->op == OP_ITE && arg->width ? arg->args[0]
                  : hides_choices(arg)            ? NULL
                                                  : first_choice(arg, depth - 1);
    if (found)
      return found;
  }
  return NULL;
}

static Term *with_choice(Terms *terms, Term *term, const Term *condition, int branch, int depth) {
  Term *args[term->arity + 1];
  for (unsigned i = 0; i < term->arity; i++) {
    Term *arg = term->args[i];
    args[i] = arg->op == OP_ITE && arg->args[0] == condition ? arg->args[branch]
              : depth == 1 || arg->op == OP_ITE || hides_choices(arg)
                  ? arg
                  : with_choice(terms, arg, condition, branch, depth - 1);
  }
  return rewrite_rebuild(terms, term, args);
}

static void expand_choice(SolverState *state, const TheoryTerm *node, Term *condition, Term *then,
                          Term *otherwise) {
  Literal taken = tseitin_literal(state, condition);
  LEMMA(state, taken ^ 1, words_is(state, node, then));
  LEMMA(state, taken, words_is(state, node, otherwise));
}

static void attend_to(SolverState *state, Term *term) {
  if (term->width && term->op != OP_NUMBER)
    atoms_attend(state, words_residue(state, term, false));
  for (unsigned i = 0; term->op == OP_CONSTRUCTOR && i < term->arity; i++)
    attend_to(state, term->args[i]);
}

void operations_expand(SolverState *state, const TheoryTerm *node, Stage stage) {
  Terms *terms = state->terms;
  Term *term = node->term;
  Op op = term->op;
  if (op == OP_VARIABLE)
    return;
  if (op == OP_ITE) {
    if (stage == STAGE_DEFINITION)
      expand_choice(state, node, term->args[0], term->args[1], term->args[2]);
    return;
  }
  if (op == OP_LOAD)
    arrays_expand_load(state, node, stage);
  if (stage == STAGE_DEFINITION && state_is_word(term) && op >= OP_UDIV && op <= OP_SREM)
    expand_division(state, node);
  if (stage != STAGE_OPERANDS)
    return;
  for (unsigned i = 0; i < term->arity; i++)
    attend_to(state, term->args[i]);
  if (state_is_word(term) && ((op >= OP_BITS_AND && op <= OP_BITS_XOR) || op == OP_LSHR))
    expand_bitwise(state, term);
  Term *condition = op == OP_UNINTERPRETED ? NULL : first_choice(term, CDCL_CHOICE_DEPTH);
  if (condition)
    expand_choice(state, node, condition, with_choice(terms, term, condition, 1, CDCL_CHOICE_DEPTH),
                  with_choice(terms, term, condition, 2, CDCL_CHOICE_DEPTH));
}

/* How many values the current limits leave to a form. */
static double freedom_of(const SolverState *state, const Form *form) {
  double values = 1;
  for (unsigned i = 0; i < form->count; i++) {
    const Unknown *unknown = &state->simplex.unknowns.items[form->parts[i].unknown];
    values *= (double)(unknown->limits[UPPER].value - unknown->limits[LOWER].value) /
                  (double)unknown->step +
              1;
  }
  return values;
}

static bool correct_product(SolverState *state, TheoryTerm *node) {
  const Form *const *factors = node->factors;
  Wide values[] = {form_estimate(state, factors[0]), form_estimate(state, factors[1])};
  uint64_t error =
      (uint64_t)values[0] * (uint64_t)values[1] - (uint64_t)form_estimate(state, node->form);
  int few = freedom_of(state, factors[1]) < freedom_of(state, factors[0]);
  Wide factor = sign_extended((uint64_t)values[few], node->width);
  if (!(error & low_bits(node->width)))
    return false;
  if (freedom_of(state, factors[few]) > 3 || factor > UINT32_MAX || -factor > UINT32_MAX) {
    state_blame(state, node);
    return false;
  }
  atoms_direct(state, node, false, STAGE_DEFINITION);
  LEMMA(state, form_equal(state, factors[few], form_constant(state, values[few])) ^ 1,
        form_congruent(state, node->form,
                       form_add(state, form_constant(state, 0), factor, factors[!few]),
                       node->width));
  return true;
}

static bool has_right_value(SolverState *state, const TheoryTerm *node, const Term *value) {
  if (node->kind == NODE_FORMULA)
    return value->op == OP_BOOL &&
           (clauses_value(&state->clauses, node->literal) > 0) == value->value;
  return term_is_value(value, (uint64_t)form_estimate(state, node->form) & low_bits(value->width));
}

static bool is_interpreted(const TheoryTerm *node) {
  const Term *term = node->term;
  if (node->kind != NODE_NUMBER && node->kind != NODE_FORMULA)
    return false;
  if (term->op == OP_LOAD)
    return term->args[0]->op == OP_TABLE;
  return (term->op >= OP_ADD && term->op <= OP_UPDATE &&
          (term->op != OP_CONCAT || term->width <= 64)) ||
         (term->op == OP_EQUAL && term->args[0]->sort->kind != SORT_BOOL);
}

bool operations_correct(SolverState *state, TheoryTerm *node) {
  if (node->factors[0])
    return correct_product(state, node);
  if (!is_interpreted(node))
    return false;
  Terms *terms = state->terms;
  Term *term = node->term;
  Term *values[term->arity];
  Term *args[term->arity];
  unsigned few = term->arity;
  double least = CDCL_FEW_VALUES + 1;
  for (unsigned i = 0; i < term->arity; i++) {
    values[i] = args[i] = term->args[i];
    if (!state_is_word(args[i]) || args[i]->op == OP_NUMBER)
      continue;
    const Form *form = words_residue(state, args[i], false);
    values[i] = term_number(terms, args[i]->width, (int64_t)form_estimate(state, form));
    if (freedom_of(state, form) < least) {
      least = freedom_of(state, form);
      few = i;
    }
  }
  if (term->op == OP_FLOAT || has_right_value(state, node, rewrite_rebuild(terms, term, values)))
    return false;
  /* Fixing all arguments proves little, but it may show that there is a true model. */
  if (few == term->arity && ++node->corrections > CDCL_CORRECTIONS) {
    state_blame(state, node);
    return false;
  }
  Literal literals[term->arity + 1];
  for (unsigned i = 0; i < term->arity; i++) {
    args[i] = few == term->arity || few == i ? values[i] : args[i];
    literals[i] =
        args[i] == term->args[i] ? NEVER : tseitin_equal(state, term->args[i], args[i]) ^ 1;
  }
  Term *instance = rewrite_rebuild(terms, term, args);
  if (instance == term || table_get(&state->pairs, node, instance) == values[few % term->arity]) {
    state_blame(state, node);
    return false;
  }
  table_put(&state->pairs, node, instance, values[few % term->arity]);
  literals[term->arity] = words_is(state, node, instance);
  atoms_direct(state, node, atoms_is_false(state, node), STAGE_DEFINITION);
  atoms_lemma(state, term->arity + 1, literals);
  return true;
}
