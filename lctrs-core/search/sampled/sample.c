#include "lctrs-core/search/sampled/sample.h"

#include "lctrs-core/entail/nonlinear.h"
#include "lctrs-core/rewrite/position.h"
#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

enum { SMALL = 4 };

void sample_set(Sample *sample, const TermVector *given) {
  for (unsigned i = 0; i < given->count; i += 2)
    table_put(&sample->given, given->items[i], NULL, given->items[i + 1]);
}

static Term *pick(const Sample *sample, const Term *unknown) {
  Terms *terms = sample->terms;
  uint64_t bits = hash_mix(hash_mix(sample->seed, unknown->hash), 1);
  unsigned kind = bits % 16;
  bits /= 16;
  if (unknown->sort->kind == SORT_BOOL)
    return term_bool(terms, kind % 2);
  if (kind < 3 && sample->literals->count && !unknown->width)
    return linear_offset(terms, sample->literals->items[bits % sample->literals->count],
                         (int)kind - 1);
  int64_t size = (int64_t)(bits % (unsigned)(sample->magnitude + 1));
  return term_number(terms, unknown->width, kind < 14 ? size : -size);
}

static bool is_unknown(const Term *term) {
  if (term->op == OP_LOOKUP)
    return term->args[0]->op == OP_VARIABLE;
  return sample_is_scalar(term) &&
         (term->op == OP_VARIABLE || (term->op == OP_UNINTERPRETED && !term->symbol->opaque));
}

static Term *give_input(void *context, Term *input) {
  const Sample *sample = context;
  if (!is_unknown(input))
    return NULL;
  Term *value = table_get(&sample->given, input, NULL);
  return value ? value : pick(sample, input);
}

static Term *compare_arrays(Sample *sample, Term *equation) {
  Terms *terms = sample->terms;
  if (position_array_base(equation->args[0]) != position_array_base(equation->args[1]))
    return equation;
  Term *all = terms->yes;
  DifferenceVector differences = position_differences(terms, equation->args[0], equation->args[1]);
  VECTOR_EACH (difference, differences)
    all = logic_and(terms, all,
                    sample_value(sample, logic_equal(terms, difference->a, difference->b)));
  VECTOR_FREE(differences);
  return all;
}

static Term *intercept(void *context, Term *term) {
  Sample *sample = context;
  for (unsigned i = 0; i < term->arity; i++) {
    const Term *arg = term->args[i];
    if (arg->op == OP_NUMBER && (arg->flags & TERM_LARGE) && !arg->width)
      sample->overflowed |= mpz_sizeinbase(arg->large, 2) > SAMPLED_BITS;
  }
  bool compares_arrays = term->op == OP_EQUAL && term->args[0]->sort->kind == SORT_ARRAY;
  if (!compares_arrays && term->op != OP_UNINTERPRETED && term->op != OP_LOOKUP)
    return NULL;
  /* These depend on the values of their arguments, and not on how those are written. */
  Term *args[term->arity + 1];
  for (unsigned i = 0; i < term->arity; i++)
    args[i] = sample_value(sample, term->args[i]);
  Term *rebuilt = rewrite_rebuild(sample->terms, term, args);
  if (rebuilt != term)
    return sample_value(sample, rebuilt);
  return compares_arrays ? compare_arrays(sample, term) : NULL;
}

/* A sample may have been moved since its last use. */
Term *sample_value(Sample *sample, Term *term) {
  sample->model.terms = sample->terms;
  sample->model.oracle = give_input;
  sample->model.intercept = intercept;
  sample->model.context = sample;
  return model_evaluate(&sample->model, term);
}

/* One of the successors, or NULL. Sets the ending if there is certain to be none. */
static Term *step(Sample *sample, Derivative *derivative, Trace *trace) {
  Terms *terms = sample->terms;
  derivative_compute(terms, derivative, VECTOR_LAST(trace->configurations), false);
  Term *next = NULL;
  unsigned enabled = 0;
  bool certain = !derivative->blocker;
  VECTOR_EACH (successor, derivative->successors) {
    Term *condition = sample_value(sample, derivative_guard(terms, derivative, successor));
    certain &= condition->op == OP_BOOL && !successor->rule->free_count;
    if (condition == terms->yes &&
        hash_mix(sample->seed, trace->configurations.count) % ++enabled == 0)
      next = successor->configuration;
  }
  trace->chose |= !certain || enabled > 1;
  if (certain && !next)
    trace->ending = ENDING_TERMINAL;
  return next ? sample_value(sample, next) : NULL;
}

static void run(Sample *sample, const Query *query, int side, unsigned steps) {
  Trace *trace = &sample->traces[side];
  Derivative derivative = {.language = query->languages[side]};
  for (unsigned i = 0; i < derivative.language.semantics->parameter_count; i++)
    derivative.language.arguments[i] = sample_value(sample, derivative.language.arguments[i]);
  sample->overflowed = false;
  Term *next = sample_value(sample, query->goals.items->sides[side]);
  while (next && !sample->overflowed && !terms_failed(sample->terms)) {
    unsigned taken = trace->configurations.count;
    VECTOR_PUSH(trace->configurations, next);
    if (taken > 0 && next == trace->configurations.items[taken / 2])
      trace->ending = ENDING_CYCLE;
    next = NULL;
    for (int retry = 0; retry < SAMPLED_RETRIES && taken < steps && !next; retry++)
      next = trace->ending == ENDING_TERMINAL ? NULL : step(sample, &derivative, trace);
  }
  derivative_free(&derivative);
}

bool sample_run(Sample *sample, const Query *query, unsigned steps) {
  Terms *terms = sample->terms;
  if (terms_failed(terms))
    return false;
  bool valid = sample_value(sample, query->goals.items->constraint) == terms->yes;
  for (int side = LEFT; side < SIDES && valid; side++)
    run(sample, query, side, steps);
  /* An input that runs into a limit is only a bad sample. */
  valid &= !terms_failed(terms) && sample->traces[LEFT].configurations.count &&
           sample->traces[RIGHT].configurations.count;
  for (int side = LEFT; side < SIDES; side++)
    sample->cost += sample->traces[side].configurations.count;
  sample->cost += terms_failed(terms) ? SAMPLED_FAILURE_COST : 0;
  terms->failure[0] = 0;
  return valid;
}

void sample_free(Sample *sample) {
  table_free(&sample->given);
  model_free(&sample->model);
  for (int side = LEFT; side < SIDES; side++)
    VECTOR_FREE(sample->traces[side].configurations);
}

static bool is_large_integer(const Term *term) {
  return term_is_small(term) && !term->width && term->value + SMALL > 2 * SMALL;
}

static void collect(Term *term, bool (*wanted)(const Term *), Table *seen, TermVector *found) {
  if (table_get(seen, term, NULL))
    return;
  table_put(seen, term, NULL, term);
  for (unsigned i = 0; term->op != OP_VARIABLE && i < term->arity; i++)
    collect(term->args[i], wanted, seen, found);
  if (wanted(term))
    VECTOR_PUSH(*found, term);
}

TermVector sample_literals(const Query *query) {
  TermVector literals = {0};
  Table seen = {0};
  collect(query->goals.items->constraint, is_large_integer, &seen, &literals);
  for (int side = LEFT; side < SIDES; side++) {
    collect(query->goals.items->sides[side], is_large_integer, &seen, &literals);
    for (unsigned i = 0; i < query->languages[side].semantics->parameter_count; i++)
      collect(query->languages[side].arguments[i], is_large_integer, &seen, &literals);
  }
  table_free(&seen);
  literals.count = literals.count < SAMPLED_LITERALS ? literals.count : SAMPLED_LITERALS;
  return literals;
}

static bool is_left_to_solver(const Term *term) {
  return is_unknown(term) || (term->op == OP_AXIOMATIZED && sample_is_scalar(term));
}

TermVector sample_model(Solver *solver, Term *constraint) {
  TermVector unknowns = {0};
  TermVector model = {0};
  Table seen = {0};
  if (nonlinear_check_exactly(solver, constraint, true) == SMT_SATISFIABLE)
    collect(constraint, is_left_to_solver, &seen, &unknowns);
  VECTOR_EACH (unknown, unknowns) {
    Term *value = solver_value(solver, *unknown);
    if (value) {
      VECTOR_PUSH(model, *unknown);
      VECTOR_PUSH(model, value);
    }
  }
  table_free(&seen);
  VECTOR_FREE(unknowns);
  return model;
}
