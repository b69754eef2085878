/* The decision procedure must never refute formulas that have a model. Random formulas over a pool
   of shared terms are turned so that chosen values satisfy them, or else are put to Z3. */
#include "testsuite/unit/unit.h"

#include "lctrs-core/entail/abstraction.h"
#include "lctrs-core/entail/context.h"
#include "lctrs-core/evaluate/model.h"
#include "lctrs-core/rewrite/rewrite.h"
#include "lctrs-core/syntax/print.h"
#include "lctrs-core/theory/memory.h"

enum { ROUNDS = 2500, POOL = 28, FORMULAS = 9, CLASSES = 3, SPAN = 64 };

typedef struct {
  Terms *terms;
  Solver solver;
  Model model;
  uint64_t random;
  const Symbol *function, *unknown_memory;
  TermVector numbers, memories, formulas;
  unsigned widths[2];
} Maker;

static unsigned pick(Maker *maker, unsigned count) {
  return (unsigned)(unit_random(&maker->random) % count);
}

static Term *any_of(Maker *maker, const TermVector *pool) {
  return pool->items[pick(maker, pool->count)];
}

static Term *apply(Maker *maker, Op op, Term *a, Term *b) {
  return theory_apply(maker->terms, op, 2, (Term *[]){a, b});
}

static Term *number(Maker *maker, unsigned width) {
  Terms *terms = maker->terms;
  if (pick(maker, 4) == 0)
    return term_number(terms, width, (int64_t)unit_awkward(&maker->random));
  return (pick(maker, 2) ? bits_zext : bits_sext)(terms, any_of(maker, &maker->numbers), width);
}

static unsigned any_width(Maker *maker) {
  return maker->widths[pick(maker, 2)];
}

static Term *address(Maker *maker) {
  Term *base = bits_extract(maker->terms, number(maker, 64), 0, 1 + pick(maker, 3));
  return linear_offset(maker->terms, bits_zext(maker->terms, base, 64), pick(maker, 9));
}

static Term *readers(Maker *maker) {
  return term_int(maker->terms, pick(maker, 2) ? -1 : (int)pick(maker, 1 << CLASSES) | 1);
}

static Term *new_formula(Maker *maker) {
  static const Op tests[] = {OP_EQUAL, OP_EQUAL,    OP_EQUAL,           OP_ULT,         OP_ULT,
                             OP_SLT,   OP_SUM_FITS, OP_DIFFERENCE_FITS, OP_PRODUCT_FITS};
  static const Op connectives[] = {OP_AND, OP_OR, OP_EQUAL};
  unsigned choice = pick(maker, 12);
  if (choice < 2 && maker->formulas.count)
    return apply(maker, connectives[pick(maker, ARRAY_SIZE(connectives))],
                 any_of(maker, &maker->formulas), any_of(maker, &maker->formulas));
  Term *memories[] = {any_of(maker, &maker->memories), any_of(maker, &maker->memories), NULL};
  if (choice == 2) {
    memories[2] = address(maker);
    return theory_apply(maker->terms, OP_AGREE, 3, memories);
  }
  unsigned width = any_width(maker);
  Term *a = number(maker, width);
  return apply(maker, tests[pick(maker, ARRAY_SIZE(tests))], a, number(maker, width));
}

static Term *new_number(Maker *maker) {
  static const Op ops[] = {OP_ADD,      OP_ADD,      OP_ADD,      OP_SUBTRACT, OP_SUBTRACT,
                           OP_MULTIPLY, OP_MULTIPLY, OP_BITS_AND, OP_BITS_OR,  OP_BITS_XOR,
                           OP_SHL,      OP_LSHR,     OP_ASHR,     OP_UDIV,     OP_UREM,
                           OP_SDIV,     OP_SREM};
  Terms *terms = maker->terms;
  unsigned width = any_width(maker);
  Term *a = number(maker, width);
  Term *b = number(maker, width);
  unsigned seam = 1 + pick(maker, width - 1);
  Term *memory = any_of(maker, &maker->memories);
  switch (pick(maker, 10)) {
  case 0:
    return logic_ite(terms, new_formula(maker), a, b);
  case 1:
    return bits_extract(terms, a, seam, 1 + pick(maker, width - seam));
  case 2:
    return bits_concat(terms, bits_extract(terms, a, seam, width - seam),
                       bits_extract(terms, b, 0, seam));
  case 3:
  case 4:
    return memory_load(terms, memory, address(maker), 1U << pick(maker, 5));
  case 5:
    return theory_uninterpreted(terms, maker->function, &a);
  default:
    return apply(maker, ops[pick(maker, ARRAY_SIZE(ops))], a, b);
  }
}

static Term *new_memory(Maker *maker) {
  Term *args[MEMORY_FROM + 1] = {any_of(maker, &maker->memories)};
  args[MEMORY_SOURCE] = any_of(maker, &maker->memories);
  args[MEMORY_ADDRESS] = address(maker);
  args[MEMORY_FROM] = address(maker);
  args[MEMORY_READERS] = readers(maker);
  unsigned choice = pick(maker, 6);
  if (choice == 0)
    return logic_ite(maker->terms, new_formula(maker), args[MEMORY_BELOW], args[MEMORY_SOURCE]);
  args[MEMORY_VALUE] = choice == 1 ? address(maker) : number(maker, 8U << pick(maker, 5));
  return theory_apply(maker->terms, choice == 1 ? OP_SPLICE : OP_WRITE, choice == 1 ? 6 : 4, args);
}

static Term *choose_value(void *context, Term *input) {
  Maker *maker = context;
  uint64_t value = pick(maker, 3) ? unit_awkward(&maker->random) : pick(maker, 2);
  return input->width ? term_number(maker->terms, input->width, (int64_t)value) : NULL;
}

static void fill_pools(Maker *maker, bool narrow) {
  static const unsigned widths[] = {3, 4, 8, 8, 16, 32, 32, 64, 64, 128};
  Terms *terms = maker->terms;
  terms_release(terms);
  solver_restart(&maker->solver, UINT64_MAX);
  model_free(&maker->model);
  maker->numbers.count = maker->memories.count = maker->formulas.count = 0;
  for (int i = 0; i < 4; i++) {
    maker->widths[i / 2] = widths[pick(maker, narrow ? 4 : ARRAY_SIZE(widths))];
    VECTOR_PUSH(maker->numbers, term_variable(terms, term_int(terms, i),
                                              terms_sort(terms, SORT_BITS), maker->widths[i / 2]));
  }
  VECTOR_PUSH(maker->memories, theory_uninterpreted(terms, maker->unknown_memory, NULL));
  for (unsigned left = pick(maker, POOL); left > 0; left--)
    if (pick(maker, 4))
      VECTOR_PUSH(maker->numbers, new_number(maker));
    else
      VECTOR_PUSH(maker->memories, new_memory(maker));
}

static Maker *start(void) {
  Maker *maker = xcalloc(1, sizeof *maker);
  Terms *terms = maker->terms = maker->solver.terms = terms_new();
  maker->random = unit_seed();
  maker->model = (Model){.terms = maker->solver.terms,
                         .solver = &maker->solver,
                         .oracle = choose_value,
                         .context = maker};
  Symbol *function = terms_add_symbol(terms, "f", OP_UNINTERPRETED, terms_sort(terms, SORT_BITS));
  function->arity = 1;
  function->width = 8;
  function->domain = terms->cons->domain;
  maker->function = function;
  maker->unknown_memory =
      terms_add_symbol(terms, "m", OP_UNINTERPRETED, terms_sort(terms, SORT_MEMORY));
  terms_keep(terms);
  return maker;
}

static void finish(Maker *maker) {
  model_free(&maker->model);
  solver_free(&maker->solver);
  terms_free(maker->terms);
  VECTOR_FREE(maker->numbers);
  VECTOR_FREE(maker->memories);
  VECTOR_FREE(maker->formulas);
  free(maker);
}

/* Whether the last formula is refuted, with the others as facts or as a part of the goal. */
static bool is_refuted(Maker *maker) {
  Terms *terms = maker->terms;
  Context facts = {.solver = &maker->solver, .effort = 1};
  Term *last = VECTOR_LAST(maker->formulas);
  for (unsigned i = 0; i + 1 < maker->formulas.count; i++)
    if (pick(maker, 2))
      context_add(&facts, path_root(terms), maker->formulas.items[i]);
    else
      last = logic_and(terms, last, maker->formulas.items[i]);
  Decided answer = context_decide(&facts, path_root(terms), logic_not(terms, last), TRY_WIDELY);
  context_free(&facts);
  assert_false(terms_failed(terms));
  return answer == DECIDED_VALID && last != terms->no;
}

static void add_true(Maker *maker, Term *formula) {
  Term *truth = model_evaluate(&maker->model, formula);
  assert_string_equal(maker->terms->failure, "");
  assert_int_equal(truth->op, OP_BOOL);
  VECTOR_PUSH(maker->formulas, logic_equal(maker->terms, formula, truth));
}

static void add_true_laxer(Maker *maker) {
  Terms *terms = maker->terms;
  Term *memories[] = {any_of(maker, &maker->memories), any_of(maker, &maker->memories)};
  bool is_laxer = true;
  for (int place = 0; place < SPAN * CLASSES && is_laxer; place++) {
    Term *typed[2];
    for (int i = 0; i < 2; i++)
      typed[i] = memory_typed(terms, memories[i], term_number(terms, 64, place % SPAN),
                              term_number(terms, 64, 1), term_int(terms, 1 + place / SPAN));
    is_laxer = model_evaluate(&maker->model, logic_implies(terms, typed[0], typed[1]))->value;
  }
  if (!is_laxer)
    VECTOR_PUSH(maker->formulas, logic_not(terms, memory_laxer(terms, memories[0], memories[1])));
}

static void formulas_with_a_model_are_not_refuted(void **state) {
  (void)state;
  Maker *maker = start();
  for (unsigned round = 0; round < ROUNDS; round++) {
    fill_pools(maker, false);
    for (unsigned i = 0; i < FORMULAS; i++) {
      Term *term = any_of(maker, &maker->numbers);
      if (pick(maker, 3))
        add_true(maker, new_formula(maker));
      else /* Bounds that are tight leave the least room for an error to hide in. */
        add_true(maker, apply(maker, (Op[]){OP_EQUAL, OP_ULT, OP_SLE}[pick(maker, 3)], term,
                              model_evaluate(&maker->model, term)));
    }
    if (round % 8 == 0)
      add_true_laxer(maker);
    if (is_refuted(maker))
      fail_msg("round %u: refuted %s", round,
               print_to_string(
                   term_list(maker->terms, maker->formulas.count, maker->formulas.items), 2000));
  }
  finish(maker);
}

static void what_is_refuted_has_no_model_in_the_solver(void **state) {
  (void)state;
  Maker *maker = start();
  unsigned confirmed = 0;
  for (unsigned round = 0; round < ROUNDS / 3; round++) {
    fill_pools(maker, true);
    Terms *terms = maker->terms;
    for (unsigned i = 0; i < FORMULAS; i++) {
      Term *formula = new_formula(maker);
      if (formula->op != OP_BOOL || !maker->formulas.count)
        VECTOR_PUSH(maker->formulas, pick(maker, 2) ? formula : logic_not(terms, formula));
    }
    if (!is_refuted(maker))
      continue;
    Term *all = abstraction_unfold_all(
        terms, logic_all(terms, maker->formulas.count, maker->formulas.items), UINT32_MAX);
    SmtAnswer answer = solver_check(&maker->solver, all, 300000, false);
    if (answer == SMT_SATISFIABLE)
      fail_msg("round %u: refuted %s", round, print_to_string(all, 2000));
    confirmed += answer == SMT_UNSATISFIABLE;
  }
  assert_true(confirmed >= ROUNDS / 30);
  finish(maker);
}

UNIT_GROUP(deciding, cmocka_unit_test(formulas_with_a_model_are_not_refuted),
           cmocka_unit_test(what_is_refuted_has_no_model_in_the_solver))
