/* Terms as the solver's terms. */
#include "lctrs-core/entail/solver.h"

/* Identifiers are numbered, as bit-vectors of this width. */
enum { ID_WIDTH = 32 };

static SmtSort *sort_of(Smt *smt, const Sort *sort, unsigned width) {
  switch (sort->kind) {
  case SORT_BOOL:
    return smt_bool_sort(smt);
  case SORT_INT:
    return smt_int_sort(smt);
  case SORT_BITS:
    return smt_bits_sort(smt, width);
  case SORT_ID:
    return smt_bits_sort(smt, ID_WIDTH);
  case SORT_ARRAY:
    return smt_array_sort(smt, sort_of(smt, sort->key, 0), sort_of(smt, sort->element, 0));
  default:
    return smt_abstract_sort(smt);
  }
}

static unsigned number_of(Solver *solver, const void *thing) {
  uintptr_t number = (uintptr_t)table_get(&solver->numbers, thing, NULL);
  if (!number) {
    number = ++solver->next_number;
    table_put(&solver->numbers, thing, NULL, (const char *)NULL + number);
  }
  return (unsigned)number;
}

static SmtTerm *literal(Solver *solver, const Term *term) {
  mpz_t value;
  mpz_init(value);
  if (term->op == OP_ID)
    mpz_set_ui(value, number_of(solver, term));
  else
    term_get_number(term, false, value);
  SmtTerm *number = smt_number(solver->smt, sort_of(solver->smt, term->sort, term->width), value);
  mpz_clear(value);
  return number;
}

static SmtTerm *binary(Smt *smt, SmtOp op, SmtTerm *a, SmtTerm *b) {
  return smt_apply(smt, op, 2, (SmtTerm *[]){a, b});
}

static SmtTerm *fits(Smt *smt, const Term *term, SmtTerm *const *args) {
  unsigned width = term->args[0]->width;
  if (term->op == OP_PRODUCT_FITS) {
    SmtTerm *exact = binary(smt, SMT_BITS_MULTIPLY, smt_sign_extend(smt, args[0], width),
                            smt_sign_extend(smt, args[1], width));
    return binary(smt, SMT_EQUAL, exact,
                  smt_sign_extend(smt, smt_extract(smt, exact, 0, width), width));
  }
  bool is_sum = term->op == OP_SUM_FITS;
  SmtTerm *result = binary(smt, is_sum ? SMT_BITS_ADD : SMT_BITS_SUBTRACT, args[0], args[1]);
  SmtTerm *sign = smt_extract(smt, args[0], width - 1, 1);
  SmtTerm *alike = binary(smt, SMT_EQUAL, sign, smt_extract(smt, args[1], width - 1, 1));
  SmtTerm *kept = binary(smt, SMT_EQUAL, sign, smt_extract(smt, result, width - 1, 1));
  SmtTerm *always = smt_bool(smt, true);
  return smt_apply(smt, SMT_ITE, 3,
                   (SmtTerm *[]){alike, is_sum ? kept : always, is_sum ? always : kept});
}

static bool is_negative_multiple(const Term *term) {
  return term->op == OP_MULTIPLY && term->width && term->width <= 64 &&
         term->args[0]->op == OP_NUMBER && sign_extended(term->args[0]->value, term->width) < 0;
}

/* A multiplier for a negative constant is many times the size of a subtracter. */
static SmtTerm *negated_multiple(Solver *solver, const Term *term) {
  Term *factor = term_number(solver->terms, term->width, (int64_t)-term->args[0]->value);
  SmtTerm *base = solver_translate(solver, term->args[1]);
  return factor->value == 1 ? base
                            : binary(solver->smt, SMT_BITS_MULTIPLY, literal(solver, factor), base);
}

static const SmtOp direct_operations[OP_COUNT] = {
    [OP_AND] = SMT_AND,           [OP_ITE] = SMT_ITE,         [OP_DIVIDE] = SMT_DIVIDE,
    [OP_MODULO] = SMT_MODULO,     [OP_LESS] = SMT_LESS,       [OP_UDIV] = SMT_UDIV,
    [OP_UREM] = SMT_UREM,         [OP_SDIV] = SMT_SDIV,       [OP_SREM] = SMT_SREM,
    [OP_BITS_AND] = SMT_BITS_AND, [OP_BITS_OR] = SMT_BITS_OR, [OP_BITS_XOR] = SMT_BITS_XOR,
    [OP_SHL] = SMT_SHL,           [OP_LSHR] = SMT_LSHR,       [OP_ASHR] = SMT_ASHR,
    [OP_CONCAT] = SMT_CONCAT,     [OP_ULT] = SMT_ULT,         [OP_SLT] = SMT_SLT,
    [OP_LOOKUP] = SMT_SELECT,     [OP_UPDATE] = SMT_STORE};

/* Equal memories may differ in their readers, so their equality is not the solver's. */
static bool is_plain_equality(const Term *term) {
  const Term *a = term->args[0];
  return sort_is_builtin(a->sort) && a->sort->kind != SORT_MEMORY &&
         term_same_sort(a, term->args[1]);
}

static SmtTerm *operation(Solver *solver, Term *term, SmtTerm *const *args) {
  Smt *smt = solver->smt;
  switch (term->op) {
  case OP_NOT:
    return smt_apply(smt, SMT_NOT, 1, args);
  case OP_ADD:
    return smt_apply(smt, term->width ? SMT_BITS_ADD : SMT_ADD, term->arity, args);
  case OP_MULTIPLY:
    return smt_apply(smt, term->width ? SMT_BITS_MULTIPLY : SMT_MULTIPLY, term->arity, args);
  case OP_SUM_FITS:
  case OP_DIFFERENCE_FITS:
  case OP_PRODUCT_FITS:
    return fits(smt, term, args);
  default:
    break;
  }
  if (term->op == OP_EQUAL && is_plain_equality(term))
    return smt_apply(smt, SMT_EQUAL, 2, args);
  if (direct_operations[term->op])
    return smt_apply(smt, direct_operations[term->op], term->arity, args);
  return smt_function(smt, number_of(solver, term->symbol), term->arity - (term->op == OP_LOAD),
                      args, sort_of(smt, term->sort, term->width));
}

static SmtTerm *translate(Solver *solver, Term *term) {
  Smt *smt = solver->smt;
  if (term_is_literal(term))
    return term->op == OP_BOOL ? smt_bool(smt, term->value) : literal(solver, term);
  if (term->op == OP_VARIABLE || term->op == OP_MAP)
    return smt_function(smt, number_of(solver, term), 0, NULL,
                        sort_of(smt, term->sort, term->width));
  if (term->op == OP_EXTRACT)
    return smt_extract(smt, solver_translate(solver, term->args[0]), term->args[1]->value,
                       term->width);
  if (term->op == OP_SEXT)
    return smt_sign_extend(smt, solver_translate(solver, term->args[0]),
                           term->width - term->args[0]->width);
  if (is_negative_multiple(term))
    return smt_apply(smt, SMT_BITS_NEGATE, 1, (SmtTerm *[]){negated_multiple(solver, term)});
  SmtTerm *args[term->arity + 1];
  for (unsigned i = 0; i < term->arity; i++)
    args[i] = term->op == OP_LOAD && i == 2 ? NULL : solver_translate(solver, term->args[i]);
  return operation(solver, term, args);
}

/* Every sort but Bool is abstract, and every operation on them is a function of its own. */
static SmtTerm *translate_coarsely(Solver *solver, Term *term) {
  Smt *smt = solver->smt;
  if (term->op == OP_BOOL)
    return smt_bool(smt, term->value);
  bool is_atomic = term->op == OP_VARIABLE || term->op == OP_MAP || term_is_literal(term);
  unsigned count = is_atomic ? 0 : term->arity;
  SmtTerm *args[count + 1];
  for (unsigned i = 0; i < count; i++)
    args[i] = solver_translate(solver, term->args[i]);
  if (term->op == OP_NOT || term->op == OP_AND || term->op == OP_ITE ||
      (term->op == OP_EQUAL && is_plain_equality(term)))
    return operation(solver, term, args);
  SmtTerm *result = smt_function(
      smt, number_of(solver, is_atomic ? (const void *)term : term->symbol), count, args,
      term->sort->kind == SORT_BOOL ? smt_bool_sort(smt) : smt_abstract_sort(smt));
  if (term_is_literal(term))
    VECTOR_PUSH(solver->literals, result);
  return result;
}

SmtTerm *solver_translate(Solver *solver, Term *term) {
  SmtTerm *result = table_get(&solver->translated, term, NULL);
  if (!result) {
    result = (solver->coarse ? translate_coarsely : translate)(solver, term);
    table_put(&solver->translated, term, NULL, result);
  }
  return result;
}
