/* Looks for an input on which one side overflows its stack. The solver and the guesses only
   propose; what counts is a run from the entry under Bounded. */
#include "checker/depth/depth.h"

#include "checker/refute/guesses.h"
#include "checker/refute/unrolled.h"
#include "checker/replay/replay.h"
#include "lctrs-core/entail/abstraction.h"
#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

#include <assert.h>

static const unsigned iterations_tried[] = {OVERFLOW_ITERATIONS};

/* What memory holds, and what calls return, where the solver has not chosen. */
typedef enum { FILL_ZERO, FILL_ONES, FILL_RING, FILLS } Fill;

typedef struct {
  Link link;
  const Problem *problem;
  Terms *terms;
  int side;
  unsigned limit;
  uint64_t steps;
  TermVector arguments;
  Model *solved; /* Gives the other inputs, unless it is NULL. */
  Table zeroed;  /* Those of them that are 0 instead. */
  Fill fill;
  Replay replay; /* The last one. */
} Seeker;

static ValueKind kind_of(const Seeker *seeker, unsigned index) {
  return problem_parameter(seeker->problem, index).kind;
}

static bool is_integer(const Seeker *seeker, unsigned index) {
  return seeker->problem->arguments.items[index]->width <= 64 &&
         (kind_of(seeker, index) == KIND_SIGNED || kind_of(seeker, index) == KIND_UNSIGNED);
}

static Term *block_of(const Seeker *seeker, unsigned index) {
  return CODE(seeker->problem, "argument_start", term_int(seeker->terms, index));
}

/* In a ring, each word points to the first block that an argument does. */
static Term *ring_byte(const Seeker *seeker, uint64_t address) {
  unsigned index = 0;
  while (index < seeker->arguments.count && kind_of(seeker, index) != KIND_POINTER)
    index++;
  return bits_extract(seeker->terms, block_of(seeker, index), 8 * (address % 8), 8);
}

static Term *oracle(void *context, Term *input) {
  const Seeker *seeker = context;
  for (unsigned i = 0; i < seeker->arguments.count; i++)
    if (seeker->problem->arguments.items[i] == input)
      return seeker->arguments.items[i];
  if (replay_is_going_on(input))
    return seeker->terms->yes;
  if (table_get(&seeker->zeroed, input, NULL))
    return term_number(seeker->terms, input->width, 0);
  if (seeker->solved)
    return model_evaluate(seeker->solved, input);
  if (input->op == OP_LOAD && seeker->fill == FILL_RING)
    return ring_byte(seeker, input->args[1]->value);
  return input->width ? term_number(seeker->terms, input->width, seeker->fill != FILL_ZERO) : NULL;
}

static Model model_of(Seeker *seeker) {
  return (Model){.terms = seeker->problem->checker->terms,
                 .solver = &seeker->problem->checker->solver,
                 .oracle = oracle,
                 .context = seeker};
}

/* The last statement of a side's run, or NULL if it is not seen to end with defined behaviour. */
static Term *ending(Seeker *seeker, Model *model, int side) {
  unsigned effort = seeker->problem->checker->effort;
  uint64_t most = ((uint64_t)OVERFLOW_FRAME_STEPS * seeker->limit + OVERFLOW_SPARE_STEPS) * effort;
  if (seeker->steps >= (uint64_t)OVERFLOW_STEPS * effort)
    return NULL;
  /* The right side's rules let pointers in memory be any. */
  Problem problem = *seeker->problem;
  problem.programs[RIGHT] = problem.programs[side];
  Replay replay = replay_run(&problem, model, RIGHT,
                             most < OVERFLOW_STEPS * effort ? most : OVERFLOW_STEPS * effort);
  seeker->steps += replay.steps;
  seeker->replay = replay;
  return replay.end && !replay.fault && !replay.is_endless ? code_item(replay.end->args[0], 0)
                                                           : NULL;
}

static bool overflows(Seeker *seeker) {
  Model model = model_of(seeker);
  const Term *end = ending(seeker, &model, seeker->side);
  model_free(&model);
  return end && code_is(end, "overflow");
}

/* Moves an argument towards 0, on the guess that a larger one goes deeper. Its high bits go first,
   since the code may mask them. */
static void shrink_argument(Seeker *seeker, unsigned index) {
  Term **argument = &seeker->arguments.items[index];
  unsigned width = (*argument)->width;
  bool is_negative =
      kind_of(seeker, index) == KIND_SIGNED && sign_extended((*argument)->value, width) < 0;
  uint64_t high = is_negative ? -(*argument)->value & low_bits(width) : (*argument)->value;
  uint64_t low = 0;
  Term *best = *argument;
  for (unsigned bits = 0; bits < width && !is_negative && low_bits(bits) < high; bits++) {
    uint64_t rest = high & low_bits(bits);
    if (rest < seeker->limit / 2)
      continue;
    *argument = term_number(seeker->terms, width, (int64_t)rest);
    if (overflows(seeker)) {
      high = rest;
      best = *argument;
    }
  }
  for (unsigned attempt = 0; low < high; attempt++) {
    uint64_t guess = low + (high - low) / 2;
    uint64_t likely[] = {0, seeker->limit, seeker->limit - 1, 2 * (uint64_t)seeker->limit + 2};
    guess = attempt < ARRAY_SIZE(likely) && likely[attempt] >= low && likely[attempt] < high
                ? likely[attempt]
                : guess;
    *argument = term_number(seeker->terms, width, (int64_t)(is_negative ? -guess : guess));
    if (overflows(seeker)) {
      high = guess;
      best = *argument;
    } else {
      low = guess + 1;
    }
  }
  *argument = best;
}

/* Makes 0 of what has been chosen for no reason. */
static void shrink_others(Seeker *seeker) {
  Model model = model_of(seeker);
  ending(seeker, &model, seeker->side);
  for (unsigned i = 0; i < model.inputs.count; i += 2) {
    Term *input = model.inputs.items[i];
    if (input->op == OP_VARIABLE || !input->width || term_is_value(model.inputs.items[i + 1], 0))
      continue;
    table_put(&seeker->zeroed, input, NULL, input);
    if (!overflows(seeker))
      table_put(&seeker->zeroed, input, NULL, NULL);
  }
  model_free(&model);
}

static const Call *call_at(const Seeker *seeker, const Term *site) {
  assert(site->value < seeker->link.calls.count);
  return seeker->link.calls.items[site->value];
}

static bool recurs(const Seeker *seeker, const Term *site) {
  const Call *call = call_at(seeker, site);
  int callee = call && call->callees.count ? call->callees.items->caller : NO_CALLER;
  return graph_reaches(seeker->link.graph, callee, callee);
}

/* Of the calls that wait, the one that does so most often, or else one that could. */
static const Call *commonest(const Seeker *seeker, Term *trail) {
  unsigned *counts = xcalloc(seeker->link.calls.count, sizeof *counts);
  const Term *best = trail->args[0];
  CODE_EACH (rest, trail)
    if (++counts[rest->args[0]->value] > counts[best->value] ||
        (counts[best->value] == 1 && !recurs(seeker, best) && recurs(seeker, rest->args[0])))
      best = rest->args[0];
  free(counts);
  return call_at(seeker, best);
}

/* The seeker's inputs overflow. */
static DepthOutcome conclude(Seeker *seeker) {
  for (unsigned i = 0; i < seeker->arguments.count; i++)
    if (is_integer(seeker, i))
      shrink_argument(seeker, i);
  if (seeker->solved || seeker->fill == FILL_ONES)
    shrink_others(seeker);
  seeker->steps = 0;
  Model model = model_of(seeker);
  Term *end = ending(seeker, &model, seeker->side);
  DepthOutcome outcome = {0};
  if (end && code_is(end, "overflow")) {
    Replay replay = seeker->replay;
    Fill fill = seeker->fill;
    seeker->fill = FILL_ZERO; /* For what only the other side reads, so that it may end. */
    const Term *other = ending(seeker, &model, !seeker->side);
    Inputs inputs = explain_inputs(seeker->problem, &model, model.inputs.count / 2, &replay);
    outcome = (DepthOutcome){
        .overflow = arena_copy(&seeker->problem->checker->arena, &inputs, sizeof inputs),
        .other_returns = other && code_is(other, "ended"),
        .blamed = commonest(seeker, end->args[0])};
    seeker->fill = fill;
  }
  model_free(&model);
  return outcome;
}

/* Gives `value` to one integer argument, or past the last to all, and `rest` to the others. */
static bool try_arguments(Seeker *seeker, unsigned chosen, int64_t value, int64_t rest) {
  const TermVector *variables = &seeker->problem->arguments;
  seeker->arguments.count = 0;
  for (unsigned i = 0; i < variables->count; i++) {
    unsigned width = variables->items[i]->width;
    int64_t most = (int64_t)low_bits(width < 64 ? width - (kind_of(seeker, i) == KIND_SIGNED) : 63);
    int64_t number = chosen == i || chosen == variables->count ? value : rest;
    VECTOR_PUSH(seeker->arguments,
                kind_of(seeker, i) == KIND_POINTER
                    ? block_of(seeker, i)
                    : term_number(seeker->terms, width, number < most ? number : most));
  }
  return overflows(seeker);
}

static bool guess(Seeker *seeker) {
  unsigned count = seeker->problem->arguments.count;
  int64_t values[] = {2 * (int64_t)seeker->limit + 2, INT64_MAX, -1};
  for (seeker->fill = 0; seeker->fill < FILLS; seeker->fill++)
    for (size_t i = 0; i < ARRAY_SIZE(values); i++)
      for (unsigned chosen = 0; chosen <= count; chosen++)
        if ((chosen < count ? is_integer(seeker, chosen) : i == 0) &&
            try_arguments(seeker, chosen, values[i], 0))
          return true;
  return false;
}

/* Some recursions, such as Euclid's, go deep only on numbers with no pattern. */
static bool guess_at_random(Seeker *seeker) {
  Guesses guesses = {0};
  seeker->fill = FILL_ONES;
  for (unsigned i = 0; i < OVERFLOW_GUESSES * seeker->problem->arguments.count; i++)
    if (try_arguments(seeker, i % seeker->problem->arguments.count,
                      guesses_pick(&guesses, INT32_MAX), guesses_pick(&guesses, INT32_MAX)))
      return true;
  return false;
}

/* A recursion that stops at a constant may go on for ever from beside it. */
static bool guess_near_constants(Seeker *seeker) {
  Guesses guesses = {0};
  Problem whole = *seeker->problem;
  whole.programs[!seeker->side] = seeker->terms->empty_map;
  guesses_read_constants(&guesses, &whole);
  bool found = false;
  seeker->fill = FILL_RING;
  VECTOR_EACH (constant, guesses.constants)
    for (unsigned i = 0; i < 2 * whole.arguments.count && !found; i++)
      found = is_integer(seeker, i / 2) &&
              try_arguments(seeker, i / 2, (int64_t)(*constant + (i % 2 ? UINT64_MAX : 1)), 0);
  VECTOR_FREE(guesses.constants);
  return found;
}

static Term *overflowing(const Seeker *seeker, bool descending, unsigned iterations) {
  const Problem *problem = seeker->problem;
  Checker *checker = problem->checker;
  Terms *terms = seeker->terms;
  Unrolling unrolling = {
      .language = link_language(checker, descending ? "Descending" : "Bounded", seeker->limit),
      .start = problem_start(problem, seeker->side, MODE_REFUTING_BEFORE, problem->arguments.items),
      .order = link_order(&seeker->link, seeker->side, seeker->limit, descending,
                          descending ? LINK_POINTS : OVERFLOW_EXACT_POINTS),
      .iterations = iterations,
      .step_limit = (uint64_t)OVERFLOW_SYMBOLIC_STEPS * checker->effort};
  if (!unrolling.order)
    return terms_failed(terms) ? NULL : terms->no;
  Unrolled runs;
  unrolled_run(&runs, terms, unrolling);
  Term *any = terms->no;
  VECTOR_EACH (leaf, runs.executor.leaves)
    if (CODE(problem, "fits", leaf->configuration) == terms->no)
      any = logic_or(terms, any, unrolled_takes(&runs, leaf->path));
  Term *allowed = logic_and(terms, runs.admissible, runs.defined);
  unrolled_free(&runs);
  for (unsigned i = 0; i < problem->arguments.count; i++)
    if (kind_of(seeker, i) == KIND_POINTER)
      any = logic_and(
          terms, any,
          CODE(problem, "tame_argument", problem->arguments.items[i], term_int(terms, i)));
  return terms_failed(terms) ? NULL : logic_and(terms, any, allowed);
}

static DepthOutcome solve(Seeker *seeker, bool descending, unsigned iterations, bool *is_hard) {
  Checker *checker = seeker->problem->checker;
  uint64_t units = (uint64_t)OVERFLOW_UNITS * checker->effort;
  Term *formula = overflowing(seeker, descending, iterations);
  formula = formula
                ? abstraction_unfold_all(seeker->terms, formula, OVERFLOW_TERMS * checker->effort)
                : NULL;
  solver_restart(&checker->solver, units);
  SmtAnswer answer = formula ? solver_check(&checker->solver, formula, units, true) : SMT_UNDECIDED;
  *is_hard = answer == SMT_UNDECIDED;
  if (answer != SMT_SATISFIABLE)
    return (DepthOutcome){0};
  Model solved = {.terms = checker->terms, .solver = &checker->solver};
  seeker->solved = &solved;
  seeker->steps = seeker->arguments.count = 0;
  VECTOR_EACH (variable, seeker->problem->arguments)
    VECTOR_PUSH(seeker->arguments, model_evaluate(&solved, *variable));
  DepthOutcome outcome = overflows(seeker) ? conclude(seeker) : (DepthOutcome){0};
  seeker->solved = NULL;
  table_free(&seeker->zeroed);
  model_free(&solved);
  return outcome;
}

static DepthOutcome seek(Seeker *seeker) {
  bool is_guessed = guess(seeker) || guess_at_random(seeker);
  /* A ring is a poor example where there is a better one. */
  DepthOutcome guessed = is_guessed ? conclude(seeker) : (DepthOutcome){0};
  DepthOutcome found = {0};
  bool is_hard = seeker->limit > DEPTH_UNROLLED || (guessed.overflow && seeker->fill != FILL_RING);
  for (size_t i = 0; i < 2 * ARRAY_SIZE(iterations_tried) && !found.overflow && !is_hard; i++)
    found = solve(seeker, i % 2 == 0, iterations_tried[i / 2], &is_hard);
  if (!found.overflow && !guessed.overflow && guess_near_constants(seeker))
    return conclude(seeker);
  return found.overflow ? found : guessed;
}

DepthOutcome overflow_find(Checker *checker, const CallGraph *graph) {
  unsigned limit = graph->pair->depth->max_depth;
  Seeker seeker = {.link = {.source = graph->pair, .graph = graph},
                   .terms = checker->terms,
                   .side = graph->side,
                   .limit = limit};
  DepthOutcome outcome = {0};
  Language machine = checker->language;
  seeker.problem = &seeker.link.problem;
  depth_start_afresh(checker);
  if (link_start(&seeker.link, checker)) {
    checker->language = link_language(checker, "Bounded", limit);
    checker->terms->forgetful = true;
    outcome = seek(&seeker);
    checker->terms->forgetful = false;
    checker->language = machine;
  }
  link_free(&seeker.link);
  VECTOR_FREE(seeker.arguments);
  return outcome;
}
