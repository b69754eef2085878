#include "lctrs-core/search/sampled/simulate.h"
#include "lctrs-core/search/sampled/product.h"

#include "lctrs-core/search/numeric/counters.h"
#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

static void note_inputs(Product *product, const Sample *sample) {
  for (unsigned i = 0; i < sample->model.inputs.count; i += 2) {
    Term *input = sample->model.inputs.items[i];
    const Term *variable = input->op == OP_LOOKUP ? input->args[0] : input;
    bool wanted = variable->op == OP_VARIABLE && variable->args[0]->op == OP_ID &&
                  input->sort->kind == SORT_INT && product->inputs.count < SAMPLED_INPUTS;
    VECTOR_EACH (known, product->inputs)
      wanted &= *known != input;
    if (wanted)
      VECTOR_PUSH(product->inputs, input);
  }
}

static unsigned draw(Product *product, unsigned seed, const TermVector *given) {
  Sample sample = {.terms = product->terms,
                   .seed = seed,
                   .magnitude = 3 + (int)(seed % 8),
                   .literals = &product->literals};
  sample_set(&sample, given);
  if (sample_run(&sample, product->query, SAMPLED_RUN_STEPS * product->query->effort)) {
    note_inputs(product, &sample);
    VECTOR_PUSH(product->samples, sample);
  } else {
    sample_free(&sample);
  }
  return sample.cost;
}

/* Some samples take their inputs from a model of `stuck`, a branch that chance may not find. */
static void draw_samples(Product *product, Term *stuck) {
  uint64_t steps = 0;
  TermVector model = sample_model(product->solver, stuck);
  for (unsigned seed = 0; seed < SAMPLED_DRAWS && product->samples.count < SAMPLED_RUNS &&
                          steps < (uint64_t)SAMPLED_STEPS * product->query->effort;
       seed++) {
    bool guided = seed < SAMPLED_GUIDED || (seed > SAMPLED_DRAWS / 2 && seed % 64 == 0);
    steps += draw(product, seed, guided ? &model : &(TermVector){0});
  }
  VECTOR_FREE(model);
}

static void set_measure(Terms *terms, Query *query, unsigned goal, Term *within) {
  Term *parts[] = {term_int(terms, query->goals.count - goal), within};
  query->goals.items[goal].measure = term_list(terms, within ? 2 : 1, parts);
}

/* The gaps that the constraint keeps from being negative. */
static TermVector gaps_of(Terms *terms, Term *constraint) {
  TermVector parts = {0};
  TermVector gaps = {0};
  logic_conjuncts(constraint, &parts);
  VECTOR_EACH (part, parts)
    counters_gaps(terms, *part, &gaps);
  VECTOR_FREE(parts);
  return gaps;
}

static bool is_derived(const Query *query, Solver *solver, SimulationResult at) {
  if (!at.mirrored)
    return simulation_derives(query, solver, at.goal);
  Query mirror = query_mirror(query);
  bool derived = simulation_derives(&mirror, solver, at.goal);
  query_free(&mirror);
  return derived;
}

/* Tries measures on the formula that failed: its distance from the end of G, and then a gap. */
static bool mend(Query *query, Solver *solver, SimulationResult failed) {
  Terms *terms = solver->terms;
  const Goal *goal = &query->goals.items[failed.goal];
  if (goal->measure && goal->measure->args[1] != terms->nil)
    return false;
  bool ranked = goal->measure != NULL;
  for (unsigned i = 0; i < query->goals.count && !ranked; i++)
    set_measure(terms, query, i, NULL);
  bool mended = !ranked && is_derived(query, solver, failed);
  TermVector gaps = gaps_of(terms, goal->constraint);
  for (unsigned i = 0; i < gaps.count && i < SAMPLED_MEASURES && !mended; i++) {
    if (gaps.items[i]->width)
      continue;
    set_measure(terms, query, failed.goal, gaps.items[i]);
    mended = is_derived(query, solver, failed);
  }
  VECTOR_FREE(gaps);
  if (!mended)
    set_measure(terms, query, failed.goal, NULL);
  return mended;
}

static SimulationResult check_with_measures(Query *query, Solver *solver) {
  SimulationResult result = simulation_check(query, solver);
  bool given = false;
  VECTOR_EACH (goal, query->goals)
    given |= goal->measure != NULL;
  if (given || query->kind != QUERY_FULL || query->goals.count == 1)
    return result;
  while (result.failure && !terms_failed(solver->terms) && mend(query, solver, result))
    result = simulation_check(query, solver);
  return result;
}

static double lateness(const Vertex *vertex) {
  return vertex->visits.count ? vertex->lateness / vertex->visits.count : SIDES;
}

static int by_lateness(const void *one, const void *other) {
  const Vertex *a = *(Vertex *const *)one;
  const Vertex *b = *(Vertex *const *)other;
  if (lateness(a) != lateness(b))
    return lateness(a) < lateness(b) ? -1 : 1;
  return (int)a->number - (int)b->number;
}

static void offer_circularities(Product *product) {
  Query *query = product->query;
  query->goals.count = 1;
  query->goals.items->measure = NULL;
  qsort(product->vertices.items, product->vertices.count, sizeof(Vertex *), by_lateness);
  VECTOR_EACH (vertex, product->vertices)
    if ((*vertex)->cut && (*vertex)->conjecture.observations)
      VECTOR_PUSH(query->goals, (*vertex)->conjecture.formula);
  if (!query->bound_given && product->longest > query->bound)
    query->bound = product->longest;
}

/* The ways to guess, in the order in which they are tried. */
typedef enum { STRATEGY_SUMMARIES, STRATEGY_ALIGNED, STRATEGY_LOCKSTEP, STRATEGIES } Strategy;

/* Whether the strategy can give anything that the aligned one does not. */
static bool is_worth_trying(const Product *product, Strategy strategy) {
  VECTOR_EACH (entry, product->vertices) {
    const Vertex *vertex = *entry;
    if (strategy == STRATEGY_SUMMARIES
            ? vertex->cut && vertex->alone
            : vertex->unroll_factors[LEFT] != 1 || vertex->unroll_factors[RIGHT] != 1)
      return true;
  }
  return false;
}

/* Returns whether the conjectures are inductive. A skipped strategy leaves its alignment to the
 * next. */
static bool follow(Product *product, Strategy strategy, bool *skipped) {
  bool needless = strategy == STRATEGY_LOCKSTEP && !is_worth_trying(product, strategy);
  if (!needless && (strategy != STRATEGY_ALIGNED || !*skipped)) {
    product_forget_vertices(product);
    product_align(product, strategy == STRATEGY_LOCKSTEP);
  }
  *skipped = needless || (strategy == STRATEGY_SUMMARIES && !is_worth_trying(product, strategy));
  product->steps = product->longest = 0;
  product->summarise = strategy == STRATEGY_SUMMARIES;
  bool is_inductive = !*skipped && induction_weaken(product);
  product->terms->failure[0] = 0; /* A guess that runs into a limit is only a bad guess. */
  return is_inductive;
}

static void free_product(Product *product) {
  product_forget_vertices(product);
  VECTOR_EACH (sample, product->samples)
    sample_free(sample);
  VECTOR_FREE(product->samples);
  VECTOR_FREE(product->literals);
  VECTOR_FREE(product->inputs);
  table_free(&product->text);
  table_free(&product->summaries);
  for (int i = 0; i < 2; i++) {
    table_free(&product->shapes[i]);
    table_free(&product->iterations[i]);
  }
}

SimulationResult search_simulation(Query *query, Solver *solver) {
  SimulationResult result = check_with_measures(query, solver);
  if (!result.failure || query->goals.count > 1 || terms_failed(solver->terms))
    return result;
  Product product = {
      .terms = solver->terms, .solver = solver, .query = query, .literals = sample_literals(query)};
  draw_samples(&product, result.stuck.constraint);
  shapes_find_iterations(&product);
  bool skipped = false;
  for (Strategy strategy = 0; strategy < STRATEGIES && product.samples.count && result.failure;
       strategy++)
    if (!terms_failed(solver->terms) && follow(&product, strategy, &skipped)) {
      offer_circularities(&product);
      result = check_with_measures(query, solver);
    }
  free_product(&product);
  return result;
}
