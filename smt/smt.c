#include "smt/smt.h"

#include "limits/limits.h"

#include <libiberty/libiberty.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <z3.h>

struct Smt {
  Z3_context context;
  Z3_ast_vector held;
  Z3_model model;
  uint64_t units; /* Z3 reports resource units as a running total. */
  uint64_t gates; /* Roughly, in the circuit that the terms stand for. */
  unsigned checks;
  bool failed;
  bool integers; /* The formula uses more than bit-vectors and functions. */
};

static void start(Smt *smt) {
  smt->units = 0;
  Z3_config config = Z3_mk_config();
  smt->context = Z3_mk_context_rc(config);
  Z3_del_config(config);
  Z3_set_error_handler(smt->context, NULL);
  smt->held = Z3_mk_ast_vector(smt->context);
  Z3_ast_vector_inc_ref(smt->context, smt->held);
}

Smt *smt_new(void) {
  Smt *smt = xcalloc(1, sizeof *smt);
  start(smt);
  return smt;
}

static void forget(Smt *smt) {
  if (smt->model)
    Z3_model_dec_ref(smt->context, smt->model);
  smt->model = NULL;
  smt->failed = smt->integers = false;
  Z3_ast_vector_resize(smt->context, smt->held, 0);
}

static void stop(Smt *smt) {
  Z3_ast_vector_dec_ref(smt->context, smt->held);
  Z3_del_context(smt->context);
}

void smt_reset(Smt *smt) {
  forget(smt);
  if (smt->gates > SMT_GATES_THAT_SPOIL) {
    stop(smt);
    start(smt);
  }
  smt->gates = 0;
}

void smt_free(Smt *smt) {
  if (!smt)
    return;
  forget(smt);
  stop(smt);
  free(smt);
}

unsigned smt_checks(const Smt *smt) {
  return smt ? smt->checks : 0;
}

static SmtTerm *hold(Smt *smt, Z3_ast ast) {
  if (!ast || Z3_get_error_code(smt->context) != Z3_OK) {
    smt->failed = true;
    ast = Z3_mk_true(smt->context);
  }
  Z3_ast_vector_push(smt->context, smt->held, ast);
  return (SmtTerm *)ast;
}

static SmtSort *hold_sort(Smt *smt, Z3_sort sort) {
  hold(smt, Z3_sort_to_ast(smt->context, sort));
  return (SmtSort *)sort;
}

SmtSort *smt_bool_sort(Smt *smt) {
  return hold_sort(smt, Z3_mk_bool_sort(smt->context));
}

SmtSort *smt_int_sort(Smt *smt) {
  smt->integers = true;
  return hold_sort(smt, Z3_mk_int_sort(smt->context));
}

SmtSort *smt_bits_sort(Smt *smt, unsigned width) {
  return hold_sort(smt, Z3_mk_bv_sort(smt->context, width));
}

SmtSort *smt_array_sort(Smt *smt, SmtSort *key, SmtSort *element) {
  smt->integers = true;
  return hold_sort(smt, Z3_mk_array_sort(smt->context, (Z3_sort)key, (Z3_sort)element));
}

SmtSort *smt_abstract_sort(Smt *smt) {
  Z3_symbol name = Z3_mk_string_symbol(smt->context, "Abstract");
  return hold_sort(smt, Z3_mk_uninterpreted_sort(smt->context, name));
}

SmtTerm *smt_bool(Smt *smt, bool value) {
  return hold(smt, value ? Z3_mk_true(smt->context) : Z3_mk_false(smt->context));
}

SmtTerm *smt_number(Smt *smt, SmtSort *sort, const mpz_t value) {
  if (mpz_fits_ulong_p(value))
    return hold(smt, Z3_mk_unsigned_int64(smt->context, mpz_get_ui(value), (Z3_sort)sort));
  char *digits = xmalloc(mpz_sizeinbase(value, 10) + 2);
  mpz_get_str(digits, 10, value);
  SmtTerm *number = hold(smt, Z3_mk_numeral(smt->context, digits, (Z3_sort)sort));
  free(digits);
  return number;
}

static Z3_ast (*const binary_operations[])(Z3_context, Z3_ast, Z3_ast) = {
    [SMT_EQUAL] = Z3_mk_eq,       [SMT_DIVIDE] = Z3_mk_div,
    [SMT_MODULO] = Z3_mk_mod,     [SMT_LESS] = Z3_mk_lt,
    [SMT_BITS_ADD] = Z3_mk_bvadd, [SMT_BITS_SUBTRACT] = Z3_mk_bvsub,
    [SMT_UDIV] = Z3_mk_bvudiv,    [SMT_BITS_MULTIPLY] = Z3_mk_bvmul,
    [SMT_UREM] = Z3_mk_bvurem,    [SMT_SDIV] = Z3_mk_bvsdiv,
    [SMT_SREM] = Z3_mk_bvsrem,    [SMT_BITS_AND] = Z3_mk_bvand,
    [SMT_BITS_OR] = Z3_mk_bvor,   [SMT_BITS_XOR] = Z3_mk_bvxor,
    [SMT_SHL] = Z3_mk_bvshl,      [SMT_LSHR] = Z3_mk_bvlshr,
    [SMT_ASHR] = Z3_mk_bvashr,    [SMT_CONCAT] = Z3_mk_concat,
    [SMT_ULT] = Z3_mk_bvult,      [SMT_SLT] = Z3_mk_bvslt,
    [SMT_SELECT] = Z3_mk_select};

static uint64_t width_of(const Smt *smt, SmtTerm *term) {
  Z3_sort sort = Z3_get_sort(smt->context, (Z3_ast)term);
  return Z3_get_sort_kind(smt->context, sort) == Z3_BV_SORT
             ? Z3_get_bv_sort_size(smt->context, sort)
             : 1;
}

/* A multiplier has a row for each bit that may be set in a factor. */
static uint64_t rows_for(const Smt *smt, SmtTerm *factor, uint64_t width) {
  uint64_t value = 0;
  return Z3_is_numeral_ast(smt->context, (Z3_ast)factor) &&
                 Z3_get_numeral_uint64(smt->context, (Z3_ast)factor, &value)
             ? (uint64_t)__builtin_popcountll(value)
             : width;
}

static uint64_t gates_of(const Smt *smt, SmtOp op, unsigned count, SmtTerm *const *args) {
  uint64_t width = width_of(smt, args[count - 1]);
  switch (op) {
  case SMT_CONCAT:
    return 0;
  case SMT_BITS_ADD:
  case SMT_BITS_SUBTRACT:
    return 4 * width * (count - 1);
  case SMT_BITS_MULTIPLY:
    return 2 * width * rows_for(smt, args[0], width);
  case SMT_UDIV:
  case SMT_UREM:
  case SMT_SDIV:
  case SMT_SREM:
    return 5 * width * width;
  case SMT_SHL:
  case SMT_LSHR:
  case SMT_ASHR:
    return width * (uint64_t)(64 - __builtin_clzll(width));
  default:
    return width * (count > 1 ? count - 1 : 1);
  }
}

SmtTerm *smt_apply(Smt *smt, SmtOp op, unsigned count, SmtTerm *const *args) {
  Z3_context context = smt->context;
  smt->gates += count ? gates_of(smt, op, count, args) : 0;
  const Z3_ast *operands = (const Z3_ast *)args;
  switch (op) {
  case SMT_NOT:
    return hold(smt, Z3_mk_not(context, operands[0]));
  case SMT_BITS_NEGATE:
    return hold(smt, Z3_mk_bvneg(context, operands[0]));
  case SMT_AND:
    return hold(smt, Z3_mk_and(context, count, operands));
  case SMT_DISTINCT:
    return hold(smt, Z3_mk_distinct(context, count, operands));
  case SMT_ADD:
    return hold(smt, Z3_mk_add(context, count, operands));
  case SMT_MULTIPLY:
    return hold(smt, Z3_mk_mul(context, count, operands));
  case SMT_ITE:
    return hold(smt, Z3_mk_ite(context, operands[0], operands[1], operands[2]));
  case SMT_STORE:
    return hold(smt, Z3_mk_store(context, operands[0], operands[1], operands[2]));
  default:
    break;
  }
  SmtTerm *result = args[0];
  for (unsigned i = 1; i < count; i++)
    result = hold(smt, binary_operations[op](context, (Z3_ast)result, operands[i]));
  return result;
}

SmtTerm *smt_extract(Smt *smt, SmtTerm *bits, unsigned low, unsigned width) {
  return hold(smt, Z3_mk_extract(smt->context, low + width - 1, low, (Z3_ast)bits));
}

SmtTerm *smt_sign_extend(Smt *smt, SmtTerm *bits, unsigned extra) {
  return hold(smt, Z3_mk_sign_ext(smt->context, extra, (Z3_ast)bits));
}

SmtTerm *smt_function(Smt *smt, unsigned number, unsigned count, SmtTerm *const *args,
                      SmtSort *result) {
  Z3_context context = smt->context;
  Z3_sort *domain = xcalloc(count + 1, sizeof(Z3_sort));
  for (unsigned i = 0; i < count; i++)
    domain[i] = Z3_get_sort(context, (Z3_ast)args[i]);
  Z3_symbol name = Z3_mk_int_symbol(context, (int)number);
  Z3_func_decl function = Z3_mk_func_decl(context, name, count, domain, (Z3_sort)result);
  free(domain);
  hold(smt, Z3_func_decl_to_ast(context, function));
  return hold(smt, Z3_mk_app(context, function, count, (const Z3_ast *)args));
}

static void set_limits(Smt *smt, Z3_solver solver, uint64_t budget) {
  Z3_context context = smt->context;
  Z3_params params = Z3_mk_params(context);
  Z3_params_inc_ref(context, params);
  Z3_params_set_uint(context, params, Z3_mk_string_symbol(context, "rlimit"),
                     budget > UINT_MAX ? UINT_MAX : (unsigned)budget);
  Z3_params_set_bool(context, params, Z3_mk_string_symbol(context, "ctrl_c"), false);
  if (!smt->integers)
    Z3_params_set_uint(context, params, Z3_mk_string_symbol(context, "relevancy"), 0);
  Z3_solver_set_params(context, solver, params);
  Z3_params_dec_ref(context, params);
}

static uint64_t units_used(Smt *smt, Z3_solver solver) {
  Z3_context context = smt->context;
  Z3_stats stats = Z3_solver_get_statistics(context, solver);
  Z3_stats_inc_ref(context, stats);
  uint64_t before = smt->units;
  for (unsigned i = 0; i < Z3_stats_size(context, stats); i++)
    if (strcmp(Z3_stats_get_key(context, stats, i), "rlimit count") == 0)
      smt->units = Z3_stats_is_uint(context, stats, i)
                       ? Z3_stats_get_uint_value(context, stats, i)
                       : (uint64_t)Z3_stats_get_double_value(context, stats, i);
  Z3_stats_dec_ref(context, stats);
  return (uint32_t)(smt->units - before);
}

SmtAnswer smt_check(Smt *smt, SmtTerm *formula, uint64_t budget, bool keep_model, uint64_t *spent) {
  if (smt->failed || budget == 0) /* To Z3, a limit of 0 means none. */
    return SMT_UNDECIDED;
  if (smt->gates > SMT_FREE_GATES + budget / SMT_UNITS_PER_GATE)
    return SMT_UNDECIDED;
  Z3_context context = smt->context;
  smt->checks++;
  Z3_solver solver = Z3_mk_simple_solver(context);
  Z3_solver_inc_ref(context, solver);
  set_limits(smt, solver, budget);
  Z3_solver_assert(context, solver, (Z3_ast)formula);
  Z3_lbool answer = Z3_L_UNDEF;
  if (Z3_get_error_code(context) == Z3_OK)
    answer = Z3_solver_check(context, solver);
  if (Z3_get_error_code(context) != Z3_OK)
    answer = Z3_L_UNDEF;
  if (answer == Z3_L_TRUE && keep_model) {
    Z3_model model = Z3_solver_get_model(context, solver);
    if (model) {
      Z3_model_inc_ref(context, model);
      if (smt->model)
        Z3_model_dec_ref(context, smt->model);
      smt->model = model;
    } else {
      answer = Z3_L_UNDEF;
    }
  }
  *spent += units_used(smt, solver);
  Z3_solver_dec_ref(context, solver);
  if (answer == Z3_L_UNDEF)
    return SMT_UNDECIDED;
  return answer == Z3_L_TRUE ? SMT_SATISFIABLE : SMT_UNSATISFIABLE;
}

bool smt_value(Smt *smt, SmtTerm *term, mpz_t value) {
  Z3_context context = smt->context;
  Z3_ast result = NULL;
  if (!smt->model || !Z3_model_eval(context, smt->model, (Z3_ast)term, true, &result))
    return false;
  hold(smt, result);
  Z3_lbool truth = Z3_get_bool_value(context, result);
  if (truth != Z3_L_UNDEF) {
    mpz_set_ui(value, truth == Z3_L_TRUE);
    return true;
  }
  return Z3_is_numeral_ast(context, result) &&
         mpz_set_str(value, Z3_get_numeral_string(context, result), 10) == 0;
}
