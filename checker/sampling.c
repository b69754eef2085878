/* Looks for a counterexample by running both sides on made-up inputs. That reaches faults which
   need more rounds of a loop than the solver can take. The inputs depend on nothing but the
   sample's number. */
#include "checker/checker.h"

#include "lctrs-core/rewrite/rewrite.h"
#include "lctrs-core/theory/memory.h"

#include <string.h>

/* For an effort of 1. */
enum {
  SAMPLES = 200,
  TOTAL_STEPS = 20000,
  LONG_RUN = 15000,
  MEDIUM_RUN = 2000,
  SHORT_RUN = 150,
  MAX_PROBES = 600
};
enum { PATIENCE = 24 };
enum { MEMORY_ZERO, MEMORY_SMALL, MEMORY_BYTES, MEMORY_STYLES };

typedef struct {
  const Problem *problem;
  uint64_t seed;
  int memory;
  TermVector arguments;
  uint64_t stop; /* The event at which the run is stopped. */
  uint64_t probe;
  unsigned steps;
  unsigned completed; /* Samples on which `before` got anywhere. */
} Sample;

static uint64_t number_from(uint64_t hash) {
  uint64_t rest = hash >> 8;
  switch (hash % 8) {
  case 0:
    return rest % 2;
  case 1:
  case 5:
    return -(rest % 9);
  case 2:
    return ((uint64_t)1 << rest % (rest & 128 ? 64 : 32)) - (rest >> 6) % 2;
  case 3:
    return hash_mix(hash, 1);
  case 4:
    return rest % 8;
  default:
    return rest % 40;
  }
}

static Term *oracle(void *context, Term *input) {
  const Sample *sample = context;
  Terms *terms = sample->problem->checker->terms;
  uint64_t hash = hash_mix(sample->seed, input->hash);
  for (unsigned i = 0; i < sample->arguments.count; i++)
    if (sample->problem->arguments.items[i] == input)
      return sample->arguments.items[i];
  if (input->op == OP_LOAD && sample->memory == MEMORY_SMALL)
    return term_number(terms, 8, input->args[1]->value % 4 ? 0 : (int64_t)(hash % 6));
  if (input->op == OP_LOAD)
    return term_number(terms, 8, sample->memory == MEMORY_ZERO ? 0 : (int64_t)hash);
  if (strcmp(input->symbol->name, "continues") == 0)
    return term_bool(terms, input->args[0]->value != sample->stop);
  if (strcmp(input->symbol->name, "probe") == 0)
    return term_number(terms, 64, (int64_t)sample->probe);
  if (!input->width)
    return NULL;
  return term_number(terms, input->width,
                     sample->memory == MEMORY_ZERO ? 0 : (int64_t)number_from(hash));
}

/* One of the addresses that semantics/memory.lctrs allows a pointer argument. */
static Term *pointer_from(const Problem *problem, unsigned index, const json_t *parameter,
                          uint64_t hash) {
  Terms *terms = problem->checker->terms;
  const json_t *like = hash % 2 ? json_object_get(parameter, "like") : NULL;
  Term *number = term_int(terms, like ? json_integer_value(like) : index);
  int64_t elements = like ? (int64_t)(hash / 2 % 4) - 1 : 0;
  return linear_offset(terms, problem_apply(problem, "argument_start", 1, &number),
                       elements * json_integer_value(json_object_get(parameter, "stride")));
}

static void make_arguments(Sample *sample) {
  const Problem *problem = sample->problem;
  sample->arguments.count = 0;
  for (unsigned i = 0; i < problem->arguments.count; i++) {
    const json_t *parameter = json_array_get(json_object_get(problem->request, "parameters"), i);
    uint64_t hash = hash_mix(hash_mix(sample->seed, i), 1);
    VECTOR_PUSH(sample->arguments,
                strcmp(json_field(parameter, "kind"), "pointer") == 0
                    ? pointer_from(problem, i, parameter, hash)
                    : term_number(problem->checker->terms, problem->arguments.items[i]->width,
                                  (int64_t)number_from(hash)));
  }
}

/* Appends the addresses that the memories in a term were written at. */
static void collect_written(Model *model, Term *term, Table *seen, TermVector *addresses) {
  Terms *terms = model->solver->terms;
  if (table_get(seen, term, NULL) || term->op == OP_MAP || addresses->count >= MAX_PROBES)
    return;
  table_put(seen, term, NULL, term);
  if (term->op == OP_WRITE || term->op == OP_SPLICE) {
    Term *start = model_evaluate(model, term->args[MEMORY_ADDRESS]);
    const Term *length = model_evaluate(model, memory_length(terms, term));
    for (uint64_t i = 0;
         term_is_small(start) && term_is_small(length) && i < length->value && i < 64; i++)
      VECTOR_PUSH(*addresses,
                  linear_offset(terms, start, (int64_t)(i < 32 ? i : length->value - i + 31)));
  }
  for (unsigned i = 0;
       i < term->arity && (term->op == OP_CONSTRUCTOR || term->sort->kind == SORT_MEMORY); i++)
    collect_written(model, term->args[i], seen, addresses);
}

/* Whether two ends differ. If it is in memory, sets the probe to where. */
static bool ends_differ(Sample *sample, Model *model, Term *left, Term *right) {
  const Problem *problem = sample->problem;
  Terms *terms = problem->checker->terms;
  Term *agree = problem_apply(problem, "ends_agree", 2, (Term *[]){left, right});
  if (model_evaluate(model, agree) != terms->yes)
    return model_evaluate(model, agree) == terms->no;
  TermVector addresses[SIDES] = {0};
  Table seen = {0};
  bool found = false;
  Term *probe = problem_apply(problem, "probe", 0, NULL);
  for (int side = LEFT; side < SIDES && agree != terms->yes; side++) {
    collect_written(model, side == LEFT ? left : right, &seen, &addresses[side]);
    for (unsigned i = 0; i < addresses[side].count && !found; i++) {
      Term *address = addresses[side].items[i];
      found = model_evaluate(model, rewrite_replace(terms, agree, probe, address)) == terms->no;
      sample->probe = address->value;
      sample->steps++;
    }
    VECTOR_FREE(addresses[side]);
  }
  table_free(&seen);
  return found;
}

/* Whether the two runs part. Sets the sample's stop to the event at which they do, if any. */
static bool runs_part(Sample *sample, Model *model, const Replay *left, const Replay *right) {
  bool left_ends = left->end && !left->fault && !left->is_endless;
  for (unsigned i = 0;
       i <= left->stops.count && i <= right->stops.count && sample->steps < 4 * TOTAL_STEPS; i++) {
    Term *mine = i < left->stops.count ? left->stops.items[i] : left_ends ? left->end : NULL;
    Term *theirs = i < right->stops.count ? right->stops.items[i] : right->end;
    sample->stop = i;
    if (mine && theirs &&
        ((i == right->stops.count && right->fault) || ends_differ(sample, model, mine, theirs)))
      return true;
  }
  return false;
}

static json_t *try_sample(Sample *sample, unsigned step_limit) {
  const Problem *problem = sample->problem;
  Model model = {.solver = &problem->checker->solver, .oracle = oracle, .context = sample};
  sample->stop = UINT64_MAX;
  sample->probe = 0;
  Replay left = replay_run(problem, &model, LEFT, step_limit);
  Replay right = {0};
  if (left.stops.count || (left.end && !left.fault)) {
    right = replay_run(problem, &model, RIGHT, 4 * left.steps + 500);
    sample->completed++;
  }
  sample->steps += left.steps + right.steps;
  bool parts = runs_part(sample, &model, &left, &right);
  VECTOR_FREE(left.stops);
  VECTOR_FREE(right.stops);
  model_free(&model);
  json_t *outcome = parts ? replay_judge(problem, &model) : NULL;
  model_free(&model);
  return outcome;
}

static bool keep_if_found(Sample *sample, json_t **found) {
  json_t *again = try_sample(sample, LONG_RUN * sample->problem->checker->effort);
  if (again) {
    json_decref(*found);
    *found = again;
  }
  return again != NULL;
}

static json_t *shrink(Sample *sample, json_t *found) {
  static const int64_t small[] = {0, 1, 2, 3, -1, 4, 8, 16};
  Terms *terms = sample->problem->checker->terms;
  int style = sample->memory;
  for (sample->memory = MEMORY_ZERO; sample->memory < style && !keep_if_found(sample, &found);)
    sample->memory++;
  VECTOR_EACH (argument, sample->arguments) {
    Term *original = *argument;
    bool settled = original->width == 64 && original->value >> 62 == 1; /* A pointer. */
    for (size_t i = 0; i < ARRAY_SIZE(small) && !settled; i++) {
      *argument = term_number(terms, original->width, small[i]);
      settled = *argument == original || keep_if_found(sample, &found);
      *argument = settled ? *argument : original;
    }
  }
  return found;
}

json_t *sampling_find(const Problem *problem) {
  unsigned effort = problem->checker->effort;
  Sample sample = {.problem = problem};
  json_t *found = NULL;
  for (unsigned i = 0; i < SAMPLES * effort && sample.steps < TOTAL_STEPS * effort && !found; i++) {
    if (i == PATIENCE * effort && !sample.completed)
      break;
    sample.seed = hash_mix(i, 1);
    sample.memory = (int)(i + 1) % MEMORY_STYLES;
    make_arguments(&sample);
    /* With no arguments, the length of a run is most likely fixed. */
    unsigned length = !problem->arguments.count ? LONG_RUN : i % 4 ? SHORT_RUN : MEDIUM_RUN;
    found = try_sample(&sample, length * effort);
  }
  sample.steps = 0;
  found = found ? shrink(&sample, found) : NULL;
  VECTOR_FREE(sample.arguments);
  return found;
}
