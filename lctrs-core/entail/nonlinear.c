#include "lctrs-core/entail/nonlinear.h"

#include "lctrs-core/rewrite/rewrite.h"
#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

static const Symbol product = {.name = "product", .op = OP_UNINTERPRETED, .arity = 2, .hash = 101};
static const Symbol quotient = {.name = "div", .op = OP_UNINTERPRETED, .arity = 2, .hash = 103};
static const Symbol residue = {.name = "mod", .op = OP_UNINTERPRETED, .arity = 2, .hash = 107};

typedef struct {
  Terms *terms;
  Table linear, seen;
  TermVector products, sums, lemmas;
} Lemmas;

static Term *apply(Terms *terms, const Symbol *symbol, Term *const *args) {
  return term_node(terms, symbol, terms_sort(terms, SORT_INT), 0, 2, args);
}

static unsigned summands(const Term *term) {
  unsigned count = term->op != OP_ADD;
  for (unsigned i = 0; term->op == OP_ADD && i < term->arity && count <= NONLINEAR_SUMMANDS; i++)
    count += summands(term->args[i]);
  return count;
}

static Term *multiply(Terms *terms, Term *a, Term *b) {
  if (a->op == OP_NUMBER || b->op == OP_NUMBER)
    return linear_multiply(terms, a, b);
  bool short_enough = summands(a) * summands(b) <= NONLINEAR_SUMMANDS;
  if (a->op != OP_ADD && b->op == OP_ADD && short_enough)
    return multiply(terms, b, a);
  if (a->op == OP_ADD && short_enough) {
    Term *sum = term_int(terms, 0);
    for (unsigned i = 0; i < a->arity; i++)
      sum = theory_apply(terms, OP_ADD, 2, (Term *[]){sum, multiply(terms, a->args[i], b)});
    return sum;
  }
  Term *scales[2];
  Term *factors[] = {linear_factor(terms, a, &scales[0]), linear_factor(terms, b, &scales[1])};
  theory_sort(2, factors);
  Term *scale = linear_multiply(terms, scales[0], scales[1]);
  return theory_apply(terms, OP_MULTIPLY, 2, (Term *[]){scale, apply(terms, &product, factors)});
}

static Term *linearise(Lemmas *lemmas, Term *term) {
  Terms *terms = lemmas->terms;
  if (term->arity == 0 || term->op == OP_VARIABLE)
    return term;
  Term *result = table_get(&lemmas->linear, term, NULL);
  if (result)
    return result;
  Term *args[term->arity];
  for (unsigned i = 0; i < term->arity; i++)
    args[i] = linearise(lemmas, term->args[i]);
  if (terms_failed(terms))
    result = terms->error;
  else if (term->op == OP_MULTIPLY && !term->width)
    result = multiply(terms, args[0], args[1]);
  else if ((term->op == OP_DIVIDE || term->op == OP_MODULO) && args[1]->op != OP_NUMBER)
    result = apply(terms, term->op == OP_DIVIDE ? &quotient : &residue, args);
  else
    result = rewrite_rebuild(terms, term, args);
  table_put(&lemmas->linear, term, NULL, result);
  return result;
}

Term *nonlinear_linearise(Terms *terms, Term *term) {
  Lemmas lemmas = {.terms = terms};
  Term *result = linearise(&lemmas, term);
  table_free(&lemmas.linear);
  return result;
}

static Term *at_most(Terms *terms, Term *a, Term *b) {
  return compare_at_most(terms, OP_LESS, a, b);
}

/* What follows from multiple = count * factor, by the sign of the factor and for counts near 0. */
static void bound_multiple(Lemmas *lemmas, Term *multiple, Term *count, Term *factor) {
  Terms *terms = lemmas->terms;
  Term *zero = term_int(terms, 0);
  Term *signs[] = {at_most(terms, zero, factor), at_most(terms, factor, zero)};
  for (int near = -2; near <= 2; near++) {
    Term *counts[] = {term_int(terms, near), count};
    Term *multiples[] = {linear_multiply(terms, counts[0], factor), multiple};
    for (int below = 0; below < 2; below++)
      for (int negative = 0; negative < 2; negative++)
        VECTOR_PUSH(
            lemmas->lemmas,
            logic_implies(
                terms,
                logic_and(terms, signs[negative], at_most(terms, counts[below], counts[!below])),
                at_most(terms, multiples[below != negative], multiples[below == negative])));
  }
}

static void add_product(Lemmas *lemmas, Term *term) {
  Terms *terms = lemmas->terms;
  for (int i = 0; i < 2; i++) {
    bound_multiple(lemmas, term, term->args[!i], term->args[i]);
    VECTOR_EACH (other, lemmas->products)
      for (int j = 0; j < 2; j++)
        if ((*other)->args[j] == term->args[i])
          bound_multiple(lemmas, linear_subtract(terms, term, *other),
                         linear_subtract(terms, term->args[!i], (*other)->args[!j]), term->args[i]);
  }
  VECTOR_PUSH(lemmas->products, term);
}

/* Division is Euclidean. Nothing is said of a divisor of 0. */
static Term *division_lemma(Terms *terms, Term *const *args) {
  Term *zero = term_int(terms, 0);
  Term *rest = apply(terms, &residue, args);
  Term *whole = linear_add(terms, multiply(terms, args[1], apply(terms, &quotient, args)), rest);
  Term *parts[] = {logic_equal(terms, args[0], whole), at_most(terms, zero, rest),
                   logic_or(terms, compare_less(terms, OP_LESS, rest, args[1]),
                            compare_less(terms, OP_LESS, rest, linear_negate(terms, args[1])))};
  return logic_or(terms, logic_equal(terms, args[1], zero), logic_all(terms, 3, parts));
}

static void add_arithmetic(Lemmas *lemmas, Term *term) {
  if (term->op == OP_VARIABLE || table_get(&lemmas->seen, term, NULL) ||
      terms_failed(lemmas->terms))
    return;
  table_put(&lemmas->seen, term, NULL, term);
  for (unsigned i = 0; i < term->arity; i++)
    add_arithmetic(lemmas, term->args[i]);
  if (term->op == OP_LESS)
    VECTOR_PUSH(lemmas->sums, linear_subtract(lemmas->terms, term->args[0], term->args[1]));
  if (term->symbol == &product && lemmas->products.count < NONLINEAR_PRODUCTS) {
    add_product(lemmas, term);
  } else if (term->symbol == &quotient || term->symbol == &residue) {
    Term *lemma = division_lemma(lemmas->terms, term->args);
    VECTOR_PUSH(lemmas->lemmas, lemma);
    add_arithmetic(lemmas, lemma);
  }
}

static bool has_summand(Terms *terms, const Term *sum, const Term *base) {
  Term *coefficient = NULL;
  for (unsigned i = 0; sum->op == OP_ADD && i < sum->arity; i++)
    if (linear_factor(terms, sum->args[i], &coefficient) == base)
      return true;
  return false;
}

static bool are_compared(const Lemmas *lemmas, const Term *a, const Term *b) {
  VECTOR_EACH (sum, lemmas->sums)
    if (a != b && has_summand(lemmas->terms, *sum, a) && has_summand(lemmas->terms, *sum, b))
      return true;
  return false;
}

/* Where a is compared with d and c with b, the product b * d links a * b to c * d. */
static void add_links(Lemmas *lemmas) {
  unsigned count = lemmas->products.count;
  for (unsigned i = 0; i < count; i++)
    for (unsigned j = 0; j < i; j++)
      for (int turns = 0; turns < 4; turns++) {
        Term *const *one = lemmas->products.items[i]->args;
        Term *const *other = lemmas->products.items[j]->args;
        Term *b = one[turns % 2];
        Term *d = other[turns / 2];
        if (are_compared(lemmas, one[1 - turns % 2], d) &&
            are_compared(lemmas, other[1 - turns / 2], b))
          add_arithmetic(lemmas, multiply(lemmas->terms, b, d));
      }
}

/* The axioms at each application of builtin sort, and at those that they bring in. */
static Term *unfoldings(Solver *solver, Term *term, Table *seen, uintptr_t depth) {
  Terms *terms = solver->terms;
  Term *all = terms->yes;
  if (!(term->flags & TERM_HAS_AXIOMATIZED) || (uintptr_t)table_get(seen, term, NULL) >= depth)
    return all;
  table_put(seen, term, NULL, (const char *)NULL + depth);
  for (unsigned i = 0; i < term->arity; i++)
    all = logic_and(terms, all, unfoldings(solver, term->args[i], seen, depth));
  CaseVector cases = {0};
  if (term->op == OP_AXIOMATIZED && sort_is_builtin(term->sort) &&
      axioms_are_well_founded(solver, term->symbol) && rewrite_unfold(terms, term, &cases))
    VECTOR_EACH (one, cases) {
      Term *lemma = logic_implies(terms, one->condition, logic_equal(terms, term, one->term));
      all = logic_and(terms, logic_and(terms, all, lemma),
                      unfoldings(solver, lemma, seen, depth - 1));
    }
  VECTOR_FREE(cases);
  return all;
}

static Term *with_axioms(Solver *solver, Term *constraint) {
  Table seen = {0};
  Term *axioms = unfoldings(solver, constraint, &seen, NONLINEAR_UNFOLDINGS);
  table_free(&seen);
  return logic_and(solver->terms, constraint, axioms);
}

SmtAnswer nonlinear_check(Solver *solver, Term *constraint, bool keep_model) {
  Terms *terms = solver->terms;
  Lemmas lemmas = {.terms = terms};
  Term *linear = linearise(&lemmas, with_axioms(solver, constraint));
  add_arithmetic(&lemmas, linear);
  add_links(&lemmas);
  if (lemmas.lemmas.count && !terms_failed(terms))
    linear = logic_and(terms, linear, logic_all(terms, lemmas.lemmas.count, lemmas.lemmas.items));
  table_free(&lemmas.linear);
  table_free(&lemmas.seen);
  VECTOR_FREE(lemmas.products);
  VECTOR_FREE(lemmas.sums);
  VECTOR_FREE(lemmas.lemmas);
  return solver_check(solver, linear, NONLINEAR_UNITS, keep_model);
}

SmtAnswer nonlinear_check_exactly(Solver *solver, Term *constraint, bool keep_model) {
  return solver_check(solver, with_axioms(solver, constraint), NONLINEAR_EXACT_UNITS, keep_model);
}
