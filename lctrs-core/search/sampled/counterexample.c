#include "lctrs-core/search/sampled/counterexample.h"

#include "lctrs-core/constrained/subsumption.h"
#include "limits/limits.h"

typedef struct {
  Terms *terms;
  const Query *query;
  TermVector literals;
  Sample best;
  uint64_t steps;
} Refuter;

static bool ends_outside_bases(const Query *query, Sample *sample) {
  Term *left = VECTOR_LAST(sample->traces[LEFT].configurations);
  Term *right = VECTOR_LAST(sample->traces[RIGHT].configurations);
  VECTOR_EACH (base, query->bases)
    if (!subsumption_is_exact(base) ||
        sample_value(sample, subsumption(sample->terms, base, sample->terms->nil, left, right,
                                         NULL)) != sample->terms->no)
      return false;
  return !((left->flags | right->flags) & TERM_HAS_AXIOMATIZED);
}

/* One side ends, and the other has just one run, which does not match it. */
static bool refutes(const Query *query, Sample *sample) {
  for (int side = LEFT; side <= query->both_ways; side++) {
    const Trace *other = &sample->traces[!side];
    if (sample->traces[side].ending == ENDING_TERMINAL && !other->chose &&
        (other->ending == ENDING_TERMINAL
             ? ends_outside_bases(query, sample)
             : other->ending == ENDING_CYCLE && query->kind == QUERY_FULL))
      return !terms_failed(sample->terms);
  }
  return false;
}

/* Takes over the sample. */
static bool attempt(Refuter *refuter, Sample sample, const TermVector *given, unsigned steps) {
  sample_set(&sample, given);
  bool found = sample_run(&sample, refuter->query, steps) && refutes(refuter->query, &sample);
  refuter->steps += sample.cost;
  refuter->terms->failure[0] = 0;
  sample_free(found ? &refuter->best : &sample);
  if (found)
    refuter->best = sample;
  return found;
}

static bool within_budget(const Refuter *refuter) {
  return refuter->steps < (uint64_t)DISPROOF_STEPS * refuter->query->effort;
}

static void shrink(Refuter *refuter, unsigned index) {
  const Sample *best = &refuter->best;
  Term *unknown = best->model.inputs.items[index];
  Term *value = best->model.inputs.items[index + 1];
  if (unknown->op == OP_UNINTERPRETED || value->sort->kind != SORT_INT || !term_is_small(value))
    return;
  uint64_t size = (int64_t)value->value < 0 ? -value->value : value->value;
  TermVector given = {0};
  VECTOR_EACH (input, best->model.inputs)
    VECTOR_PUSH(given, *input);
  for (unsigned i = 1; i / 2 < size && i < DISPROOF_SHRINKS && within_budget(refuter); i++) {
    given.items[index + 1] = term_int(refuter->terms, (int64_t)(i / 2) * (i % 2 ? -1 : 1));
    Sample sample = {.terms = best->terms,
                     .seed = best->seed,
                     .magnitude = best->magnitude,
                     .literals = best->literals};
    if (attempt(refuter, sample, &given, DISPROOF_RUN_STEPS * refuter->query->effort))
      break;
  }
  VECTOR_FREE(given);
}

Counterexample counterexample_find(Terms *terms, const Query *query, const TermVector *model) {
  Refuter refuter = {.terms = terms, .query = query, .literals = sample_literals(query)};
  bool found = false;
  for (unsigned i = 0; i < DISPROOF_TRIES * query->effort && !found && within_budget(&refuter);
       i++) {
    Sample sample = {
        .terms = terms, .seed = i, .magnitude = 2 + (int)i / 4, .literals = &refuter.literals};
    unsigned steps = i < 2 || i % 8 == 0 ? DISPROOF_RUN_STEPS : DISPROOF_RUN_STEPS / 8;
    found = attempt(&refuter, sample, i < 2 ? model : &(TermVector){0}, steps * query->effort);
  }
  refuter.steps = 0;
  for (unsigned i = 0; found && i < refuter.best.model.inputs.count; i += 2)
    shrink(&refuter, i);
  Counterexample counterexample = {0};
  for (int side = LEFT; side < SIDES && found; side++)
    if (refuter.best.traces[side].ending == ENDING_TERMINAL)
      counterexample.ends[side] = VECTOR_LAST(refuter.best.traces[side].configurations);
  VECTOR_EACH (input, refuter.best.model.inputs)
    VECTOR_PUSH(counterexample.inputs, *input);
  sample_free(&refuter.best);
  VECTOR_FREE(refuter.literals);
  return counterexample;
}
