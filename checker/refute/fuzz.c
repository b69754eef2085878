/* Looks for a counterexample by running both sides on made-up inputs. A sample that takes the code
   somewhere new is kept, and its inputs are moved to tip each comparison that they reach. */
#include "checker/refute/concrete.h"
#include "checker/refute/guesses.h"
#include "checker/refute/refute.h"
#include "checker/refute/steering.h"
#include "checker/replay/naming.h"
#include "limits/limits.h"

#include <string.h>

enum { EXTENDED_WIDTH = 80 };

typedef struct {
  uint64_t seed;
  Style style;      /* Of the inputs that are not listed. */
  uint64_t horizon; /* If not 0, the inputs after so many are zero, which ends most loops. */
  bool is_dense;    /* And none before them is. */
  bool is_initial;  /* Variables are as the program starts with them. */
  InputVector inputs;
} Sample;

/* A sample that was kept, and what its run on the left was like. */
typedef struct {
  Sample sample;
  uint32_t governor;
  uint64_t repeats, steps;
  bool has_change, has_ended;
} Entry;

/* A new value for one input of an entry. */
typedef struct {
  unsigned entry, input;
  uint64_t value;
} Move;

typedef struct {
  Tracer tracer;
  Guesses guesses;
  Judge judge;
  unsigned effort;
  Sample sample; /* The one being run. */
  uint64_t choices;
  Trace traces[SIDES];
  Divergence divergence;
  VECTOR(Entry) entries;
  VECTOR(Move) moves;
  uint64_t run_limit, last_news;
  int overruns; /* Runs that could not be shortened, less those that ended. */
  unsigned rejections;
  Coverage *coverage;
  const Counterexample *finding;
} Fuzzer;

static bool is_past_horizon(const Fuzzer *fuzzer) {
  return fuzzer->sample.horizon && fuzzer->tracer.native.inputs.count >= fuzzer->sample.horizon;
}

/* The parameter whose value an input is, or NULL. */
static const Parameter *parameter_of(const Fuzzer *fuzzer, const Input *input) {
  const Problem *problem = fuzzer->tracer.problem;
  for (unsigned i = 0; i < problem->arguments.count; i++)
    if (problem->arguments.items[i]->hash == input->space)
      return &problem->pair->parameters.items[i];
  return NULL;
}

/* That of the floating-point parameter of which an input is a part, or 0. A pair gives no
   kind to a long double. */
static unsigned float_width(const Fuzzer *fuzzer, const Input *input) {
  VECTOR_EACH (argument, fuzzer->tracer.problem->arguments)
    if ((*argument)->hash == input->space &&
        ((*argument)->width == EXTENDED_WIDTH || parameter_of(fuzzer, input)->kind == KIND_FLOAT))
      return (*argument)->width;
  return 0;
}

static uint64_t invent(void *context, const Input *input) {
  const Fuzzer *fuzzer = context;
  const Problem *problem = fuzzer->tracer.problem;
  if (fuzzer->sample.is_initial && naming_object(problem, input->address))
    return naming_initial(problem, input->address, input->size);
  uint64_t hash =
      hash_mix(hash_mix(hash_mix(fuzzer->sample.seed, input->space), input->address), 1);
  Style style = is_past_horizon(fuzzer) ? STYLE_ZERO : fuzzer->sample.style;
  unsigned width = style != STYLE_ZERO && fuzzer->sample.seed % 2 ? float_width(fuzzer, input) : 0;
  if (width == EXTENDED_WIDTH)
    return guesses_extended(input->address, hash);
  uint64_t value = guesses_value(&fuzzer->guesses, width ? STYLE_FLOATS : style, input->size, hash);
  bool must_go_on = fuzzer->sample.is_dense && style != STYLE_ZERO;
  return must_go_on && !(value & low_bits(8 * input->size)) ? 1 : value;
}

static unsigned choose(void *context, unsigned count) {
  Fuzzer *fuzzer = context;
  uint64_t hash = hash_mix(hash_mix(fuzzer->sample.seed, fuzzer->choices++), 1);
  /* Lists are short in some samples, and most pointers lead somewhere in the others. */
  unsigned odds = fuzzer->sample.style == STYLE_TINY || fuzzer->sample.seed % 2 ? 3 : 16;
  bool is_null = is_past_horizon(fuzzer) || (!fuzzer->sample.is_dense && hash % odds == 0);
  return is_null || count == 1 ? 0 : 1 + (unsigned)((hash >> 16) % (count - 1));
}

static uint64_t work_done(const Fuzzer *fuzzer) {
  return fuzzer->tracer.native.work;
}

/* Makes the inputs that the last runs have read those of the sample. */
static void adopt_inputs(Fuzzer *fuzzer) {
  const InputVector *inputs = &fuzzer->tracer.native.inputs;
  fuzzer->sample.inputs.count = 0;
  for (unsigned i = 0; i < inputs->count && i < FUZZ_KEPT_INPUTS; i++)
    VECTOR_PUSH(fuzzer->sample.inputs, inputs->items[i]);
}

static void copy_sample(Sample *to, const Sample *from) {
  InputVector inputs = to->inputs;
  *to = *from;
  to->inputs = inputs;
  to->inputs.count = 0;
  VECTOR_EACH (input, from->inputs)
    VECTOR_PUSH(to->inputs, *input);
}

static void reseed(Fuzzer *fuzzer) {
  static const Style styles[] = {STYLE_MIXED,  STYLE_MIXED,    STYLE_MIXED,    STYLE_MIXED,
                                 STYLE_MIXED,  STYLE_TINY,     STYLE_SIGNED,   STYLE_SIGNED,
                                 STYLE_SIGNED, STYLE_POSITIVE, STYLE_POSITIVE, STYLE_ZERO,
                                 STYLE_RANDOM, STYLE_FLOATS,   STYLE_EXTREME};
  fuzzer->sample.seed = guesses_pick(&fuzzer->guesses, UINT32_MAX);
  fuzzer->sample.style = styles[guesses_pick(&fuzzer->guesses, ARRAY_SIZE(styles))];
  fuzzer->sample.horizon =
      fuzzer->sample.inputs.count + ((uint64_t)4 << guesses_pick(&fuzzer->guesses, 6));
  fuzzer->sample.is_dense = false;
}

static void start_afresh(Fuzzer *fuzzer) {
  fuzzer->sample.inputs.count = 0;
  fuzzer->sample.is_initial = false;
  reseed(fuzzer);
}

/* Runs the sample. Gives whether the two sides part. */
static bool run(Fuzzer *fuzzer, uint64_t limit) {
  Trace *left = &fuzzer->traces[LEFT];
  fuzzer->choices = 0;
  if (!concrete_start(&fuzzer->tracer, &fuzzer->sample.inputs)) {
    *left = (Trace){.how = TRACE_INADMISSIBLE, .observations = left->observations};
    return false;
  }
  uint64_t start = work_done(fuzzer);
  concrete_run(&fuzzer->tracer, LEFT, limit, left);
  if (!left->has_change || (!left->observations.count && left->how != TRACE_ENDLESS))
    return false;
  limit += left->how == TRACE_TOO_LONG ? 0 : 3 * (work_done(fuzzer) - start);
  concrete_run(&fuzzer->tracer, RIGHT, limit, &fuzzer->traces[RIGHT]);
  if (left->how == TRACE_ENDED && fuzzer->traces[RIGHT].how == TRACE_ENDED) {
    fuzzer->coverage->runs++;
    fuzzer->coverage->steps =
        left->steps > fuzzer->coverage->steps ? left->steps : fuzzer->coverage->steps;
  }
  return divergence_find(&fuzzer->tracer, fuzzer->traces, &fuzzer->divergence);
}

static Term *oracle(void *context, Term *input) {
  Fuzzer *fuzzer = context;
  Native *native = &fuzzer->tracer.native;
  if (replay_is_going_on(input))
    return term_bool(native->terms, input->args[0]->value != fuzzer->divergence.stop);
  Node *node = native_compile(native, input);
  return native_literal(native, node, native_evaluate(native, node));
}

/* Of the sample that was run last. */
static const Counterexample *replay(Fuzzer *fuzzer) {
  const Problem *problem = fuzzer->tracer.problem;
  Native *native = &fuzzer->tracer.native;
  /* A step of a replay costs more as memory fills, so only a user who waits gets a longer one. */
  uint64_t most = (uint64_t)FUZZ_REPLAY_STEPS *
                  (problem->pair->is_thorough ? fuzzer->effort : problem->checker->effort);
  if (fuzzer->divergence.steps > (most < MAX_REPLAY_STEPS ? most : MAX_REPLAY_STEPS)) {
    fuzzer->coverage->has_late_divergence = true;
    return NULL;
  }
  native_assign(native_compile(native, problem_apply(problem, "probe", 0, NULL)),
                (Datum){.word = fuzzer->divergence.skolem_address});
  native_forget(native);
  Model model = {.terms = problem->checker->terms,
                 .solver = &problem->checker->solver,
                 .oracle = oracle,
                 .context = fuzzer};
  Language own = problem->checker->language;
  problem->checker->language = fuzzer->judge.language;
  const Counterexample *finding =
      replay_judge(fuzzer->judge.problem, &model,
                   (fuzzer->judge.problem == problem ? 3 : 6) * (unsigned)fuzzer->divergence.steps);
  problem->checker->language = own;
  model_free(&model);
  return finding;
}

typedef struct {
  Fuzzer *fuzzer;
  uint64_t limit, deadline;
  bool is_fault;
} Shrinker;

static bool still_parts(const Shrinker *shrinker) {
  Fuzzer *fuzzer = shrinker->fuzzer;
  return work_done(fuzzer) < shrinker->deadline && run(fuzzer, shrinker->limit) &&
         (shrinker->is_fault || !fuzzer->divergence.is_fault);
}

static bool try_value(const Shrinker *shrinker, Input *input, uint64_t value) {
  uint64_t old = input->value;
  input->value = value & low_bits(8 * input->size);
  if (input->value == old || still_parts(shrinker))
    return true;
  input->value = old;
  return false;
}

/* The small integers are tiny fractions when they are read as floats. */
static bool shrink_float(const Shrinker *shrinker, Input *input) {
  static const double iteration[] = {0, 1, 2, 3, -1, 0.5, 0.1, 7, 10, 1e10, 1e30, 1e-30};
  bool is_float = float_width(shrinker->fuzzer, input) == 8 * input->size;
  for (size_t i = 0; is_float && i < ARRAY_SIZE(iteration); i++)
    if (try_value(shrinker, input, guesses_float(input->size, iteration[i])))
      break;
  return is_float;
}

/* Moves an input towards 0, as far as a binary search gets. */
static void shrink_input(const Shrinker *shrinker, Input *input) {
  static const int64_t small[] = {0, 1, 2, -1};
  if (shrink_float(shrinker, input))
    return;
  for (size_t i = 0; i < ARRAY_SIZE(small); i++)
    if (try_value(shrinker, input, (uint64_t)small[i]))
      return;
  bool is_negative = sign_extended(input->value, 8 * input->size) < 0;
  uint64_t high = (is_negative ? -input->value : input->value) & low_bits(8 * input->size);
  for (uint64_t low = 0; high - low > 1;) {
    uint64_t middle = low + (high - low) / 2;
    *(try_value(shrinker, input, is_negative ? -middle : middle) ? &high : &low) = middle;
  }
}

/* Another sample may show the fault in far fewer steps. */
static void seek_shorter(const Shrinker *shrinker) {
  Fuzzer *fuzzer = shrinker->fuzzer;
  Shrinker brief = {fuzzer, FUZZ_FIRST_RUN_WORK, work_done(fuzzer) + FUZZ_STALE_WORK,
                    shrinker->is_fault};
  Sample best = {0};
  copy_sample(&best, &fuzzer->sample);
  for (uint64_t least = fuzzer->divergence.steps;
       best.inputs.count > 2 && work_done(fuzzer) < brief.deadline;) {
    start_afresh(fuzzer);
    if (still_parts(&brief) && fuzzer->divergence.steps < least) {
      least = fuzzer->divergence.steps;
      adopt_inputs(fuzzer);
      copy_sample(&best, &fuzzer->sample);
    }
  }
  copy_sample(&fuzzer->sample, &best);
  VECTOR_FREE(best.inputs);
}

static void shrink(Fuzzer *fuzzer, uint64_t limit) {
  Sample *sample = &fuzzer->sample;
  Shrinker shrinker = {fuzzer, limit, work_done(fuzzer) + FUZZ_SHRINK_WORK * fuzzer->effort,
                       fuzzer->divergence.is_fault};
  fuzzer->tracer.expansion_limit += FUZZ_EXPANSIONS;
  seek_shorter(&shrinker);
  Style style = sample->style;
  sample->style = STYLE_ZERO;
  if (!still_parts(&shrinker))
    sample->style = style;
  /* The input that ends the longest loop goes first, which makes all later runs cheap. */
  uint32_t governor = still_parts(&shrinker) ? fuzzer->traces[LEFT].governor : 0;
  if (governor && governor <= sample->inputs.count)
    shrink_input(&shrinker, &sample->inputs.items[governor - 1]);
  VECTOR_EACH (input, sample->inputs)
    if (!input->is_pinned && input->is_read)
      shrink_input(&shrinker, input);
}

static bool keep_finding(Fuzzer *fuzzer, const Counterexample *finding) {
  if (finding)
    fuzzer->finding = finding;
  return finding != NULL;
}

/* The sample has just shown the two sides to part. If it is long, its replay is put off until it
   has been shrunk. None of this is charged to the search. */
static void confirm(Fuzzer *fuzzer, uint64_t limit) {
  if (fuzzer->finding && fuzzer->divergence.is_fault)
    return;
  uint64_t work = work_done(fuzzer);
  bool is_short = fuzzer->divergence.steps < FUZZ_SHORT_REPLAY;
  bool is_real = is_short && keep_finding(fuzzer, replay(fuzzer));
  if (is_real || !is_short) {
    shrink(fuzzer, limit);
    is_real |= run(fuzzer, limit) && keep_finding(fuzzer, replay(fuzzer));
  }
  fuzzer->rejections += !is_real;
  fuzzer->tracer.native.work = work;
}

/* Undefined behaviour is worth less than a difference, so the search goes on after it. */
static bool is_over(const Fuzzer *fuzzer) {
  return fuzzer->rejections >= FUZZ_REJECTIONS || terms_failed(fuzzer->tracer.native.terms) ||
         (fuzzer->finding && !fuzzer->finding->fault);
}

/* A value for the input behind a comparison that should give it this outcome. */
static bool aim(const Fuzzer *fuzzer, const Comparison *comparison, uint8_t outcome, Move *move) {
  const Datum *operand = &comparison->operand;
  if (operand->origin > fuzzer->sample.inputs.count || abs(operand->shift) >= 64)
    return false;
  uint64_t target = comparison->other + (outcome == OUTCOME_ABOVE) - (outcome == OUTCOME_BELOW);
  unsigned width = comparison->node->args[comparison->node->arity - 1]->width;
  int64_t distance = sign_extended(target - operand->word, width < 64 ? width : 64);
  uint64_t step = operand->shift >= 0 ? (uint64_t)distance << operand->shift
                                      : (uint64_t)(distance >> -operand->shift);
  uint64_t value = fuzzer->sample.inputs.items[operand->origin - 1].value;
  *move = (Move){fuzzer->entries.count - 1, operand->origin - 1,
                 operand->is_negated ? value - step : value + step};
  return true;
}

static void add_move(Fuzzer *fuzzer, const Comparison *comparison, uint8_t outcome) {
  Move move;
  if (aim(fuzzer, comparison, outcome, &move))
    VECTOR_PUSH(fuzzer->moves, move);
}

/* Moves an input of the sample just run towards some outcome that no run has had. */
static bool tip_comparison(Fuzzer *fuzzer) {
  const Comparison *chosen = NULL;
  unsigned count = 0;
  VECTOR_EACH (comparison, fuzzer->tracer.native.comparisons)
    if (comparison->unseen && guesses_pick(&fuzzer->guesses, ++count) == 0)
      chosen = comparison;
  uint8_t outcome = (uint8_t)(1 << guesses_pick(&fuzzer->guesses, 3));
  while (chosen && !(chosen->unseen & outcome))
    outcome = outcome * 2 % OUTCOMES;
  Move move;
  if (!chosen || !aim(fuzzer, chosen, outcome, &move))
    return false;
  fuzzer->sample.inputs.items[move.input].value = move.value;
  return true;
}

/* Aims at the outcomes that no run has had, and at going on where the left run left a loop. */
static void add_moves(Fuzzer *fuzzer, uint64_t left_end) {
  const Comparison *last = NULL;
  VECTOR_EACH (comparison, fuzzer->tracer.native.comparisons) {
    if (comparison->stamp <= left_end && (!last || comparison->stamp >= last->stamp))
      last = comparison;
    if (!comparison->unseen || fuzzer->traces[LEFT].how == TRACE_ENDLESS ||
        comparison->node->attempts >= FUZZ_FLIPS * fuzzer->effort ||
        comparison->node->attempts == UINT8_MAX)
      continue;
    comparison->node->attempts++;
    for (unsigned outcome = 1; outcome < OUTCOMES; outcome *= 2)
      if (comparison->unseen & outcome)
        add_move(fuzzer, comparison, outcome);
  }
  if (last && !last->unseen)
    add_move(fuzzer, last, last->outcome == OUTCOME_SAME ? OUTCOME_ABOVE : OUTCOME_SAME);
}

/* Runs the sample, and keeps it if it is news. */
static void try_sample(Fuzzer *fuzzer, uint64_t limit) {
  Native *native = &fuzzer->tracer.native;
  const Trace *left = &fuzzer->traces[LEFT];
  native->prefers_last = guesses_pick(&fuzzer->guesses, 2);
  native->keeps_first = guesses_pick(&fuzzer->guesses, 2);
  bool parts = run(fuzzer, limit);
  adopt_inputs(fuzzer);
  /* What an overlong run has found is credited to the next one, which is its repair. */
  if (native->novelty && (left->how != TRACE_TOO_LONG || fuzzer->overruns > 0)) {
    native->novelty = 0;
    Entry entry = {{0},         left->governor,   left->repeats,
                   left->steps, left->has_change, left->how == TRACE_ENDED};
    copy_sample(&entry.sample, &fuzzer->sample);
    VECTOR_PUSH(fuzzer->entries, entry);
    add_moves(fuzzer, left->last_stamp);
    fuzzer->last_news = work_done(fuzzer);
  }
  if (parts)
    confirm(fuzzer, limit);
}

static Input *input_numbered(Fuzzer *fuzzer, uint32_t number) {
  return number && number <= fuzzer->sample.inputs.count ? &fuzzer->sample.inputs.items[number - 1]
                                                         : NULL;
}

/* The input that ends the longest loop is made small or, if it is so already, all are. Those read
   after it become zero. */
static void shorten(Fuzzer *fuzzer) {
  const Input *governor = input_numbered(fuzzer, fuzzer->traces[LEFT].governor);
  if (governor)
    fuzzer->sample.inputs.count = fuzzer->traces[LEFT].governor;
  fuzzer->sample.style = STYLE_ZERO;
  bool is_to_blame = governor && governor->value > FUZZ_FEW_ITERATIONS;
  VECTOR_EACH (input, fuzzer->sample.inputs)
    if (is_to_blame
            ? input == governor
            : !input->is_pinned && (input == governor || input->value > FUZZ_FEW_ITERATIONS))
      input->value = guesses_pick(&fuzzer->guesses, 9);
}

/* Tries the sample and then, while the left run is undefined or too long, others in which what is
   to blame is small. While that mostly fails to end a run, runs may take ever longer. */
static void try_and_repair(Fuzzer *fuzzer) {
  const Trace *left = &fuzzer->traces[LEFT];
  for (unsigned repairs = 0; repairs < FUZZ_REPAIRS && !is_over(fuzzer); repairs++) {
    try_sample(fuzzer, fuzzer->run_limit);
    Input *culprit = input_numbered(fuzzer, left->culprit);
    fuzzer->overruns -= left->how == TRACE_ENDED && left->has_change;
    if (culprit && (culprit->value > 8 || !repairs)) {
      culprit->value = guesses_value(&fuzzer->guesses, repairs % 2 ? STYLE_TINY : STYLE_SIGNED,
                                     culprit->size, guesses_pick(&fuzzer->guesses, UINT32_MAX));
    } else if (left->how != TRACE_TOO_LONG) {
      return;
    } else if (repairs < 2 && fuzzer->sample.inputs.count) {
      shorten(fuzzer);
    } else {
      uint64_t longer = work_done(fuzzer) * (fuzzer->sample.inputs.count ? 1 : 16) / 4;
      if (++fuzzer->overruns > 0 && longer > fuzzer->run_limit)
        fuzzer->run_limit = longer;
      return;
    }
  }
}

static void drop_input(Sample *sample, unsigned index) {
  sample->inputs.items[index] = sample->inputs.items[--sample->inputs.count];
}

/* Changes a few inputs of an entry, most likely of one that ran the changed code. */
static void mutate(Fuzzer *fuzzer) {
  Guesses *guesses = &fuzzer->guesses;
  Sample *sample = &fuzzer->sample;
  const Entry *entry = NULL;
  for (int tries = 0; tries < 4 && !(entry && entry->has_change && entry->has_ended); tries++)
    entry = &fuzzer->entries.items[guesses_pick(guesses, fuzzer->entries.count)];
  copy_sample(sample, &entry->sample);
  reseed(fuzzer);
  if (sample->inputs.count && guesses_pick(guesses, 4) == 0)
    sample->inputs.count = guesses_pick(guesses, sample->inputs.count);
  bool redraws_pointers = guesses_pick(guesses, 4) == 0;
  for (unsigned i = sample->inputs.count; redraws_pointers && i-- > 0;)
    if (sample->inputs.items[i].is_pinned && guesses_pick(guesses, 2))
      drop_input(sample, i);
  for (unsigned left = 1 + guesses_pick(guesses, 3); left > 0 && sample->inputs.count; left--) {
    unsigned index = guesses_pick(guesses, sample->inputs.count);
    Input *input = &sample->inputs.items[index];
    unsigned kind = input->is_pinned ? 0 : guesses_pick(guesses, 8);
    if (kind == 4)
      input->value = sample->inputs.items[guesses_pick(guesses, sample->inputs.count)].value;
    else if (kind == 5)
      input->value += guesses_pick(guesses, 2) ? 1 : UINT64_MAX;
    else if (kind == 6)
      input->value ^= (uint64_t)1 << guesses_pick(guesses, 8 * input->size);
    else if (kind == 7)
      input->value = guesses_value(guesses, STYLE_EXTREME, input->size, sample->seed + index);
    else
      drop_input(sample, index);
  }
}

static void skolem_address(void *context) {
  Fuzzer *fuzzer = context;
  fuzzer->choices = 0;
  if (!concrete_start(&fuzzer->tracer, &fuzzer->sample.inputs))
    return;
  for (int side = LEFT; side < SIDES; side++)
    concrete_run(&fuzzer->tracer, side, fuzzer->run_limit, &fuzzer->traces[side]);
}

/* Goes on from the sample just run, through as many equalities of floats as it can make true. */
static void steer_floats(Fuzzer *fuzzer, uint64_t budget) {
  Steering steering = {&fuzzer->tracer.native, &fuzzer->guesses, &fuzzer->sample.inputs,
                       skolem_address, fuzzer};
  while (fuzzer->traces[LEFT].how == TRACE_ENDED && work_done(fuzzer) < budget &&
         !is_over(fuzzer) && steering_equalize(&steering, FUZZ_STEERINGS * fuzzer->effort))
    try_sample(fuzzer, fuzzer->run_limit);
}

/* Code that checks its own data goes far only on the values that the program starts with. Other
   code soon stops at a null pointer, so this run is not charged to the search. */
static void try_initial_state(Fuzzer *fuzzer) {
  Tracer *tracer = &fuzzer->tracer;
  unsigned limit = tracer->expansion_limit;
  fuzzer->sample = (Sample){.style = STYLE_ZERO, .horizon = 0, .is_initial = true};
  tracer->expansion_limit = FUZZ_INITIAL_EXPANSIONS > limit ? FUZZ_INITIAL_EXPANSIONS : limit;
  bool is_patient = tracer->problem->pair->start && fuzzer->effort >= FUZZ_HIGH_EFFORT;
  uint64_t work = (uint64_t)FUZZ_INITIAL_WORK * (is_patient ? fuzzer->effort : 1);
  try_sample(fuzzer, work);
  /* If `before` goes on and on, no replay can show that it is defined where `after` is not. */
  if (is_patient && fuzzer->traces[LEFT].how == TRACE_TOO_LONG &&
      concrete_start(tracer, &fuzzer->sample.inputs)) {
    concrete_run(tracer, RIGHT, work, &fuzzer->traces[RIGHT]);
    fuzzer->coverage->has_late_divergence |= fuzzer->traces[RIGHT].how == TRACE_FAULTY;
  }
  tracer->expansion_limit = limit + tracer->expansions;
  tracer->native.work = fuzzer->last_news = 0;
}

static void search_broadly(Fuzzer *fuzzer) {
  uint64_t scale =
      (uint64_t)fuzzer->effort *
      (fuzzer->tracer.problem->size < LARGE_PAIR && fuzzer->effort < FUZZ_HIGH_EFFORT ? 3 : 1);
  uint64_t budget = FUZZ_BROAD_WORK * scale;
  for (unsigned i = 0; work_done(fuzzer) < budget && !is_over(fuzzer); i++) {
    if ((i > FUZZ_SAMPLES && work_done(fuzzer) - fuzzer->last_news > FUZZ_STALE_WORK * scale) ||
        (i > 0 && !fuzzer->tracer.native.inputs.count &&
         fuzzer->traces[LEFT].how != TRACE_TOO_LONG))
      return;
    if (fuzzer->moves.count && i % 3) {
      Move move = fuzzer->moves.items[--fuzzer->moves.count];
      copy_sample(&fuzzer->sample, &fuzzer->entries.items[move.entry].sample);
      fuzzer->sample.inputs.items[move.input].value = move.value;
    } else if (fuzzer->entries.count && i % 2) {
      mutate(fuzzer);
    } else {
      start_afresh(fuzzer);
    }
    try_and_repair(fuzzer);
    const Trace *left = &fuzzer->traces[LEFT];
    if (!fuzzer->moves.count && left->how == TRACE_ENDED && left->has_change && !is_over(fuzzer) &&
        tip_comparison(fuzzer))
      try_sample(fuzzer, fuzzer->run_limit);
    if (i > FUZZ_SAMPLES / 2)
      steer_floats(fuzzer, budget);
  }
}

/* Some iterations past a constant of the changed code, or past a limit of a narrow type. */
static uint64_t many_iterations(Fuzzer *fuzzer, unsigned attempt) {
  static const uint64_t usual[] = {FUZZ_LONG_ITERATIONS};
  uint64_t most = fuzzer->effort < FUZZ_HIGH_EFFORT ? FUZZ_ITERATIONS / 10 : FUZZ_ITERATIONS;
  Guesses *guesses = &fuzzer->guesses;
  for (unsigned i = 0; attempt % 2 && i < guesses->constants.count; i++) {
    uint64_t constant = guesses->constants.items[guesses_pick(guesses, guesses->constants.count)];
    if (constant > FUZZ_FEW_ITERATIONS && constant < most)
      return (constant << guesses_pick(guesses, 3) / 2) + 2 + guesses_pick(guesses, 8);
  }
  return usual[attempt / 2 % ARRAY_SIZE(usual)] + guesses_pick(guesses, 8);
}

/* Makes a sample of an entry in which its longest loop goes on: either the input that ends it is
   raised, or all that follows the first inputs is far from zero. */
static void lengthen(Fuzzer *fuzzer, const Entry *entry, uint64_t iterations) {
  static const Style styles[] = {STYLE_POSITIVE, STYLE_RANDOM, STYLE_POSITIVE, STYLE_TINY};
  Guesses *guesses = &fuzzer->guesses;
  Sample *sample = &fuzzer->sample;
  copy_sample(sample, &entry->sample);
  reseed(fuzzer);
  sample->style = styles[guesses_pick(guesses, ARRAY_SIZE(styles))];
  Input *governor = input_numbered(fuzzer, entry->governor);
  bool is_data = !governor || !parameter_of(fuzzer, governor);
  if (governor)
    governor->value = iterations < low_bits(8 * governor->size)
                          ? iterations
                          : low_bits(8 * governor->size - guesses_pick(guesses, 3) / 2);
  sample->is_dense = is_data && (!governor || guesses_pick(guesses, 2));
  sample->horizon = sample->is_dense ? iterations : 0;
  for (unsigned i = sample->inputs.count; i-- > 0;) {
    const Input *input = &sample->inputs.items[i];
    if (!parameter_of(fuzzer, input)
            ? sample->horizon || (!is_data && guesses_pick(guesses, 4))
            : input != governor && !input->is_pinned && guesses_pick(guesses, 3) == 0)
      drop_input(sample, i);
  }
}

/* Changed code that no run has reached may lie many iterations on. */
static int promise_of(const Entry *entry) {
  return 2 * entry->has_change + entry->has_ended;
}

static void search_long_runs(Fuzzer *fuzzer) {
  Guesses *guesses = &fuzzer->guesses;
  uint64_t deadline = work_done(fuzzer) + (uint64_t)FUZZ_LONG_WORK * fuzzer->effort;
  for (unsigned attempt = 0; attempt < FUZZ_LONG_RUNS * fuzzer->effort && fuzzer->entries.count;
       attempt++) {
    if (work_done(fuzzer) >= deadline || fuzzer->finding || is_over(fuzzer))
      return;
    const Entry *entry = NULL;
    for (int tries = 0; tries < 6; tries++) {
      const Entry *other = &fuzzer->entries.items[guesses_pick(guesses, fuzzer->entries.count)];
      if (other->repeats > 2 && (!entry || promise_of(other) > promise_of(entry)))
        entry = other;
    }
    if (!entry)
      continue;
    uint64_t iterations = many_iterations(fuzzer, attempt);
    lengthen(fuzzer, entry, iterations);
    /* A run that goes far past its iterations is unlikely to end. */
    uint64_t enough = iterations * (entry->steps / entry->repeats + 1) * FUZZ_STEP_WORK;
    uint64_t limit = (deadline - work_done(fuzzer)) / 2;
    limit = limit > enough && attempt % 4 != 3 ? enough : limit;
    try_sample(fuzzer, limit < FUZZ_RUN_WORK ? limit : FUZZ_RUN_WORK);
    if (!fuzzer->tracer.native.inputs.count)
      return;
  }
}

/* Whether the left run is undefined once an input of the entry has another value. */
static bool is_undefined_with(Fuzzer *fuzzer, unsigned entry, unsigned input, int64_t value) {
  copy_sample(&fuzzer->sample, &fuzzer->entries.items[entry].sample);
  Input *changed = &fuzzer->sample.inputs.items[input];
  changed->value = (uint64_t)value & low_bits(8 * changed->size);
  try_sample(fuzzer, fuzzer->run_limit);
  return fuzzer->traces[LEFT].how == TRACE_FAULTY;
}

/* A new overflow may show only just short of an old one. This bisects between a parameter's value
   in a run that ends and each extreme at which the left run is undefined. */
static void search_edges(Fuzzer *fuzzer) {
  uint64_t deadline = work_done(fuzzer) + (uint64_t)FUZZ_EDGE_WORK * fuzzer->effort;
  unsigned entry = 0;
  while (entry < fuzzer->entries.count && promise_of(&fuzzer->entries.items[entry]) < 3)
    entry++;
  if (entry == fuzzer->entries.count || fuzzer->tracer.problem->size >= LARGE_PAIR * 2)
    return;
  for (unsigned i = 0; i < 2 * fuzzer->entries.items[entry].sample.inputs.count; i++) {
    Input input = fuzzer->entries.items[entry].sample.inputs.items[i / 2];
    if (input.is_pinned || !parameter_of(fuzzer, &input))
      continue;
    int64_t good = sign_extended(input.value, 8 * input.size);
    int64_t bad = (int64_t)(i % 2 ? ~low_bits(8 * input.size - 1) : low_bits(8 * input.size - 1));
    for (int64_t next = bad; work_done(fuzzer) < deadline && !is_over(fuzzer);) {
      *(is_undefined_with(fuzzer, entry, i / 2, next) ? &bad : &good) = next;
      next = (good & bad) + ((good ^ bad) >> 1);
      if (next == good || next == bad)
        break;
    }
  }
}

const Counterexample *fuzz_find(const Problem *problem, const Judge *judge, unsigned effort,
                                Coverage *coverage) {
  Fuzzer fuzzer = {.effort = effort, .run_limit = FUZZ_FIRST_RUN_WORK, .coverage = coverage};
  fuzzer.judge = judge ? *judge : (Judge){problem, problem->checker->language};
  fuzzer.tracer = (Tracer){.problem = problem,
                           .choose = choose,
                           .native = {problem->checker->terms, invent, &fuzzer},
                           .expansion_limit = FUZZ_EXPANSIONS * effort};
  guesses_read_constants(&fuzzer.guesses, problem);
  try_initial_state(&fuzzer);
  /* In a rehearsal, only that run is worth more time. */
  fuzzer.effort = problem->pair->start ? problem->checker->effort : effort;
  search_broadly(&fuzzer);
  search_long_runs(&fuzzer);
  search_edges(&fuzzer);
  concrete_free(&fuzzer.tracer);
  VECTOR_EACH (entry, fuzzer.entries)
    VECTOR_FREE(entry->sample.inputs);
  for (int side = LEFT; side < SIDES; side++)
    VECTOR_FREE(fuzzer.traces[side].observations);
  VECTOR_FREE(fuzzer.entries);
  VECTOR_FREE(fuzzer.moves);
  VECTOR_FREE(fuzzer.sample.inputs);
  VECTOR_FREE(fuzzer.guesses.constants);
  return fuzzer.finding;
}
