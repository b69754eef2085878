/* Looks for a counterexample by running both sides on made-up inputs. A sample that takes the code
   somewhere new is kept, and its inputs are moved to tip each comparison that they reach. */
#include "checker/refute/concrete.h"
#include "checker/refute/guesses.h"
#include "checker/refute/refute.h"
#include "checker/refute/steering.h"
#include "checker/replay/naming.h"

#include <string.h>

/* In units of native work, for a patience of 1. A symbolic step costs about EXPANSION_WORK. */
enum {
  BROAD_WORK = 250000,
  STALE_WORK = 60000,
  LONG_WORK = 600000,
  EDGE_WORK = 400000,
  FIRST_RUN_WORK = 2500,
  SHRINK_WORK = 4000000,
  EXPANSIONS = 2500,
  INITIAL_WORK = 1500000,
  INITIAL_EXPANSIONS = 30000,
  MAX_RUN_WORK = 20000000
};
enum { MIN_SAMPLES = 40, KEPT_INPUTS = 300, MAX_ATTEMPTS = 3, MAX_REPAIRS = 6, MAX_REJECTIONS = 3 };
enum { MAX_STEERINGS = 8, EXTENDED_WIDTH = 80 };
enum { FEW_ROUNDS = 20, SHORT_REPLAY = 3000, REPLAY_STEPS = 200000, MAX_REPLAY_STEPS = 1600000 };
/* The solver's search, which comes next, takes far longer on one of these. */
enum { SMALL_PAIR = 125 };
enum { LAST_CONSTANT = 200000, WORK_A_STEP = 10, PATIENT = 8 };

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
  uint32_t driver;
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
  unsigned patience;
  Sample sample; /* The one being run. */
  uint64_t choices;
  Trace traces[SIDES];
  Parting parting;
  VECTOR(Entry) entries;
  VECTOR(Move) moves;
  uint64_t run_limit, last_news;
  int overruns; /* Runs that could not be shortened, less those that ended. */
  unsigned rejections;
  Effort *effort;
  const Counterexample *finding;
} Sampler;

static bool is_past_horizon(const Sampler *sampler) {
  return sampler->sample.horizon && sampler->tracer.native.inputs.count >= sampler->sample.horizon;
}

/* The parameter whose value an input is, or NULL. */
static const Parameter *parameter_of(const Sampler *sampler, const Input *input) {
  const Problem *problem = sampler->tracer.problem;
  for (unsigned i = 0; i < problem->arguments.count; i++)
    if (problem->arguments.items[i]->hash == input->space)
      return &problem->pair->parameters.items[i];
  return NULL;
}

/* That of the floating-point parameter of which an input is a part, or 0. A pair gives no
   kind to a long double. */
static unsigned float_width(const Sampler *sampler, const Input *input) {
  VECTOR_EACH (argument, sampler->tracer.problem->arguments)
    if ((*argument)->hash == input->space &&
        ((*argument)->width == EXTENDED_WIDTH || parameter_of(sampler, input)->kind == KIND_FLOAT))
      return (*argument)->width;
  return 0;
}

static uint64_t invent(void *context, const Input *input) {
  const Sampler *sampler = context;
  const Problem *problem = sampler->tracer.problem;
  if (sampler->sample.is_initial && naming_object(problem, input->address))
    return naming_initial(problem, input->address, input->size);
  uint64_t hash =
      hash_mix(hash_mix(hash_mix(sampler->sample.seed, input->space), input->address), 1);
  Style style = is_past_horizon(sampler) ? STYLE_ZERO : sampler->sample.style;
  unsigned width =
      style != STYLE_ZERO && sampler->sample.seed % 2 ? float_width(sampler, input) : 0;
  if (width == EXTENDED_WIDTH)
    return guesses_extended(input->address, hash);
  uint64_t value =
      guesses_value(&sampler->guesses, width ? STYLE_FLOATS : style, input->size, hash);
  bool must_go_on = sampler->sample.is_dense && style != STYLE_ZERO;
  return must_go_on && !(value & low_bits(8 * input->size)) ? 1 : value;
}

static unsigned choose(void *context, unsigned count) {
  Sampler *sampler = context;
  uint64_t hash = hash_mix(hash_mix(sampler->sample.seed, sampler->choices++), 1);
  /* Lists are short in some samples, and most pointers lead somewhere in the others. */
  unsigned odds = sampler->sample.style == STYLE_TINY || sampler->sample.seed % 2 ? 3 : 16;
  bool is_null = is_past_horizon(sampler) || (!sampler->sample.is_dense && hash % odds == 0);
  return is_null || count == 1 ? 0 : 1 + (unsigned)((hash >> 16) % (count - 1));
}

static uint64_t work_done(const Sampler *sampler) {
  return sampler->tracer.native.work;
}

/* Makes the inputs that the last runs have read those of the sample. */
static void adopt_inputs(Sampler *sampler) {
  const InputVector *inputs = &sampler->tracer.native.inputs;
  sampler->sample.inputs.count = 0;
  for (unsigned i = 0; i < inputs->count && i < KEPT_INPUTS; i++)
    VECTOR_PUSH(sampler->sample.inputs, inputs->items[i]);
}

static void copy_sample(Sample *to, const Sample *from) {
  InputVector inputs = to->inputs;
  *to = *from;
  to->inputs = inputs;
  to->inputs.count = 0;
  VECTOR_EACH (input, from->inputs)
    VECTOR_PUSH(to->inputs, *input);
}

static void reseed(Sampler *sampler) {
  static const Style styles[] = {STYLE_MIXED,  STYLE_MIXED,    STYLE_MIXED,    STYLE_MIXED,
                                 STYLE_MIXED,  STYLE_TINY,     STYLE_SIGNED,   STYLE_SIGNED,
                                 STYLE_SIGNED, STYLE_POSITIVE, STYLE_POSITIVE, STYLE_ZERO,
                                 STYLE_RANDOM, STYLE_FLOATS,   STYLE_EXTREME};
  sampler->sample.seed = guesses_pick(&sampler->guesses, UINT32_MAX);
  sampler->sample.style = styles[guesses_pick(&sampler->guesses, ARRAY_SIZE(styles))];
  sampler->sample.horizon =
      sampler->sample.inputs.count + ((uint64_t)4 << guesses_pick(&sampler->guesses, 6));
  sampler->sample.is_dense = false;
}

static void start_afresh(Sampler *sampler) {
  sampler->sample.inputs.count = 0;
  sampler->sample.is_initial = false;
  reseed(sampler);
}

/* Runs the sample. Gives whether the two sides part. */
static bool run(Sampler *sampler, uint64_t limit) {
  Trace *left = &sampler->traces[LEFT];
  sampler->choices = 0;
  if (!trace_start(&sampler->tracer, &sampler->sample.inputs)) {
    *left = (Trace){.how = TRACE_UNTAME, .sightings = left->sightings};
    return false;
  }
  uint64_t start = work_done(sampler);
  trace_run(&sampler->tracer, LEFT, limit, left);
  if (!left->has_change || (!left->sightings.count && left->how != TRACE_ENDLESS))
    return false;
  limit += left->how == TRACE_TOO_LONG ? 0 : 3 * (work_done(sampler) - start);
  trace_run(&sampler->tracer, RIGHT, limit, &sampler->traces[RIGHT]);
  if (left->how == TRACE_ENDED && sampler->traces[RIGHT].how == TRACE_ENDED) {
    sampler->effort->runs++;
    sampler->effort->steps =
        left->steps > sampler->effort->steps ? left->steps : sampler->effort->steps;
  }
  return parting_find(&sampler->tracer, sampler->traces, &sampler->parting);
}

static Term *oracle(void *context, Term *input) {
  Sampler *sampler = context;
  Native *native = &sampler->tracer.native;
  if (replay_is_going_on(input))
    return term_bool(native->terms, input->args[0]->value != sampler->parting.stop);
  Node *node = native_compile(native, input);
  return native_literal(native, node, native_evaluate(native, node));
}

/* Of the sample that was run last. */
static const Counterexample *replay(Sampler *sampler) {
  const Problem *problem = sampler->tracer.problem;
  Native *native = &sampler->tracer.native;
  uint64_t most = (uint64_t)REPLAY_STEPS * sampler->patience;
  if (sampler->parting.steps > (most < MAX_REPLAY_STEPS ? most : MAX_REPLAY_STEPS)) {
    sampler->effort->has_doubt = true;
    return NULL;
  }
  native_assign(native_compile(native, problem_apply(problem, "probe", 0, NULL)),
                (Datum){.word = sampler->parting.probe});
  native_forget(native);
  Model model = {.solver = &problem->checker->solver, .oracle = oracle, .context = sampler};
  Language own = problem->checker->language;
  problem->checker->language = sampler->judge.language;
  const Counterexample *finding =
      replay_judge(sampler->judge.problem, &model,
                   (sampler->judge.problem == problem ? 3 : 6) * (unsigned)sampler->parting.steps);
  problem->checker->language = own;
  model_free(&model);
  return finding;
}

typedef struct {
  Sampler *sampler;
  uint64_t limit, deadline;
  bool is_fault;
} Shrinker;

static bool still_parts(const Shrinker *shrinker) {
  Sampler *sampler = shrinker->sampler;
  return work_done(sampler) < shrinker->deadline && run(sampler, shrinker->limit) &&
         (shrinker->is_fault || !sampler->parting.is_fault);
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
  static const double round[] = {0, 1, 2, 3, -1, 0.5, 0.1, 7, 10, 1e10, 1e30, 1e-30};
  bool is_float = float_width(shrinker->sampler, input) == 8 * input->size;
  for (size_t i = 0; is_float && i < ARRAY_SIZE(round); i++)
    if (try_value(shrinker, input, guesses_float(input->size, round[i])))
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
  Sampler *sampler = shrinker->sampler;
  Shrinker brief = {sampler, FIRST_RUN_WORK, work_done(sampler) + STALE_WORK, shrinker->is_fault};
  Sample best = {0};
  copy_sample(&best, &sampler->sample);
  for (uint64_t least = sampler->parting.steps;
       best.inputs.count > 2 && work_done(sampler) < brief.deadline;) {
    start_afresh(sampler);
    if (still_parts(&brief) && sampler->parting.steps < least) {
      least = sampler->parting.steps;
      adopt_inputs(sampler);
      copy_sample(&best, &sampler->sample);
    }
  }
  copy_sample(&sampler->sample, &best);
  VECTOR_FREE(best.inputs);
}

static void shrink(Sampler *sampler, uint64_t limit) {
  Sample *sample = &sampler->sample;
  Shrinker shrinker = {sampler, limit, work_done(sampler) + SHRINK_WORK * sampler->patience,
                       sampler->parting.is_fault};
  sampler->tracer.expansion_limit += EXPANSIONS;
  seek_shorter(&shrinker);
  Style style = sample->style;
  sample->style = STYLE_ZERO;
  if (!still_parts(&shrinker))
    sample->style = style;
  /* The input that ends the longest loop goes first, which makes all later runs cheap. */
  uint32_t driver = still_parts(&shrinker) ? sampler->traces[LEFT].driver : 0;
  if (driver && driver <= sample->inputs.count)
    shrink_input(&shrinker, &sample->inputs.items[driver - 1]);
  VECTOR_EACH (input, sample->inputs)
    if (!input->is_pinned && input->is_read)
      shrink_input(&shrinker, input);
}

static bool keep_finding(Sampler *sampler, const Counterexample *finding) {
  if (finding)
    sampler->finding = finding;
  return finding != NULL;
}

/* The sample has just shown the two sides to part. If it is long, its replay is put off until it
   has been shrunk. None of this is charged to the search. */
static void confirm(Sampler *sampler, uint64_t limit) {
  if (sampler->finding && sampler->parting.is_fault)
    return;
  uint64_t work = work_done(sampler);
  bool is_short = sampler->parting.steps < SHORT_REPLAY;
  bool is_real = is_short && keep_finding(sampler, replay(sampler));
  if (is_real || !is_short) {
    shrink(sampler, limit);
    is_real |= run(sampler, limit) && keep_finding(sampler, replay(sampler));
  }
  sampler->rejections += !is_real;
  sampler->tracer.native.work = work;
}

/* Undefined behaviour is worth less than a difference, so the search goes on after it. */
static bool is_over(const Sampler *sampler) {
  return sampler->rejections >= MAX_REJECTIONS || terms_failed(sampler->tracer.native.terms) ||
         (sampler->finding && !sampler->finding->fault);
}

/* A value for the input behind a comparison that should give it this outcome. */
static bool aim(const Sampler *sampler, const Comparison *comparison, uint8_t outcome, Move *move) {
  const Datum *operand = &comparison->operand;
  if (operand->origin > sampler->sample.inputs.count || abs(operand->shift) >= 64)
    return false;
  uint64_t target = comparison->other + (outcome == OUTCOME_ABOVE) - (outcome == OUTCOME_BELOW);
  unsigned width = comparison->node->args[comparison->node->arity - 1]->width;
  int64_t distance = sign_extended(target - operand->word, width < 64 ? width : 64);
  uint64_t step = operand->shift >= 0 ? (uint64_t)distance << operand->shift
                                      : (uint64_t)(distance >> -operand->shift);
  uint64_t value = sampler->sample.inputs.items[operand->origin - 1].value;
  *move = (Move){sampler->entries.count - 1, operand->origin - 1,
                 operand->is_negated ? value - step : value + step};
  return true;
}

static void add_move(Sampler *sampler, const Comparison *comparison, uint8_t outcome) {
  Move move;
  if (aim(sampler, comparison, outcome, &move))
    VECTOR_PUSH(sampler->moves, move);
}

/* Moves an input of the sample just run towards some outcome that no run has had. */
static bool tip_comparison(Sampler *sampler) {
  const Comparison *chosen = NULL;
  unsigned count = 0;
  VECTOR_EACH (comparison, sampler->tracer.native.comparisons)
    if (comparison->unseen && guesses_pick(&sampler->guesses, ++count) == 0)
      chosen = comparison;
  uint8_t outcome = (uint8_t)(1 << guesses_pick(&sampler->guesses, 3));
  while (chosen && !(chosen->unseen & outcome))
    outcome = outcome * 2 % OUTCOMES;
  Move move;
  if (!chosen || !aim(sampler, chosen, outcome, &move))
    return false;
  sampler->sample.inputs.items[move.input].value = move.value;
  return true;
}

/* Aims at the outcomes that no run has had, and at going on where the left run left a loop. */
static void add_moves(Sampler *sampler, uint64_t left_end) {
  const Comparison *last = NULL;
  VECTOR_EACH (comparison, sampler->tracer.native.comparisons) {
    if (comparison->stamp <= left_end && (!last || comparison->stamp >= last->stamp))
      last = comparison;
    if (!comparison->unseen || sampler->traces[LEFT].how == TRACE_ENDLESS ||
        comparison->node->attempts >= MAX_ATTEMPTS * sampler->patience ||
        comparison->node->attempts == UINT8_MAX)
      continue;
    comparison->node->attempts++;
    for (unsigned outcome = 1; outcome < OUTCOMES; outcome *= 2)
      if (comparison->unseen & outcome)
        add_move(sampler, comparison, outcome);
  }
  if (last && !last->unseen)
    add_move(sampler, last, last->outcome == OUTCOME_SAME ? OUTCOME_ABOVE : OUTCOME_SAME);
}

/* Runs the sample, and keeps it if it is news. */
static void try_sample(Sampler *sampler, uint64_t limit) {
  Native *native = &sampler->tracer.native;
  const Trace *left = &sampler->traces[LEFT];
  native->prefers_last = guesses_pick(&sampler->guesses, 2);
  native->keeps_first = guesses_pick(&sampler->guesses, 2);
  bool parts = run(sampler, limit);
  adopt_inputs(sampler);
  /* What an overlong run has found is credited to the next one, which is its repair. */
  if (native->novelty && (left->how != TRACE_TOO_LONG || sampler->overruns > 0)) {
    native->novelty = 0;
    Entry entry = {{0},         left->driver,     left->repeats,
                   left->steps, left->has_change, left->how == TRACE_ENDED};
    copy_sample(&entry.sample, &sampler->sample);
    VECTOR_PUSH(sampler->entries, entry);
    add_moves(sampler, left->last_stamp);
    sampler->last_news = work_done(sampler);
  }
  if (parts)
    confirm(sampler, limit);
}

static Input *input_numbered(Sampler *sampler, uint32_t number) {
  return number && number <= sampler->sample.inputs.count
             ? &sampler->sample.inputs.items[number - 1]
             : NULL;
}

/* The input that ends the longest loop is made small or, if it is so already, all are. Those read
   after it become zero. */
static void shorten(Sampler *sampler) {
  const Input *driver = input_numbered(sampler, sampler->traces[LEFT].driver);
  if (driver)
    sampler->sample.inputs.count = sampler->traces[LEFT].driver;
  sampler->sample.style = STYLE_ZERO;
  bool is_to_blame = driver && driver->value > FEW_ROUNDS;
  VECTOR_EACH (input, sampler->sample.inputs)
    if (is_to_blame ? input == driver
                    : !input->is_pinned && (input == driver || input->value > FEW_ROUNDS))
      input->value = guesses_pick(&sampler->guesses, 9);
}

/* Tries the sample and then, while the left run is undefined or too long, others in which what is
   to blame is small. While that mostly fails to end a run, runs may take ever longer. */
static void try_and_repair(Sampler *sampler) {
  const Trace *left = &sampler->traces[LEFT];
  for (unsigned repairs = 0; repairs < MAX_REPAIRS && !is_over(sampler); repairs++) {
    try_sample(sampler, sampler->run_limit);
    Input *culprit = input_numbered(sampler, left->culprit);
    sampler->overruns -= left->how == TRACE_ENDED && left->has_change;
    if (culprit && (culprit->value > 8 || !repairs)) {
      culprit->value = guesses_value(&sampler->guesses, repairs % 2 ? STYLE_TINY : STYLE_SIGNED,
                                     culprit->size, guesses_pick(&sampler->guesses, UINT32_MAX));
    } else if (left->how != TRACE_TOO_LONG) {
      return;
    } else if (repairs < 2 && sampler->sample.inputs.count) {
      shorten(sampler);
    } else {
      uint64_t longer = work_done(sampler) * (sampler->sample.inputs.count ? 1 : 16) / 4;
      if (++sampler->overruns > 0 && longer > sampler->run_limit)
        sampler->run_limit = longer;
      return;
    }
  }
}

static void drop_input(Sample *sample, unsigned index) {
  sample->inputs.items[index] = sample->inputs.items[--sample->inputs.count];
}

/* Changes a few inputs of an entry, most likely of one that ran the changed code. */
static void mutate(Sampler *sampler) {
  Guesses *guesses = &sampler->guesses;
  Sample *sample = &sampler->sample;
  const Entry *entry = NULL;
  for (int tries = 0; tries < 4 && !(entry && entry->has_change && entry->has_ended); tries++)
    entry = &sampler->entries.items[guesses_pick(guesses, sampler->entries.count)];
  copy_sample(sample, &entry->sample);
  reseed(sampler);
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

static void probe(void *context) {
  Sampler *sampler = context;
  sampler->choices = 0;
  if (!trace_start(&sampler->tracer, &sampler->sample.inputs))
    return;
  for (int side = LEFT; side < SIDES; side++)
    trace_run(&sampler->tracer, side, sampler->run_limit, &sampler->traces[side]);
}

/* Goes on from the sample just run, through as many equalities of floats as it can make true. */
static void steer_floats(Sampler *sampler, uint64_t budget) {
  Steering steering = {&sampler->tracer.native, &sampler->guesses, &sampler->sample.inputs, probe,
                       sampler};
  while (sampler->traces[LEFT].how == TRACE_ENDED && work_done(sampler) < budget &&
         !is_over(sampler) && steering_equalize(&steering, MAX_STEERINGS * sampler->patience))
    try_sample(sampler, sampler->run_limit);
}

/* Code that checks its own data goes far only on the values that the program starts with. Other
   code soon stops at a null pointer, so this run is not charged to the search. */
static void try_initial_state(Sampler *sampler) {
  Tracer *tracer = &sampler->tracer;
  unsigned limit = tracer->expansion_limit;
  sampler->sample = (Sample){.style = STYLE_ZERO, .horizon = 0, .is_initial = true};
  tracer->expansion_limit = INITIAL_EXPANSIONS > limit ? INITIAL_EXPANSIONS : limit;
  bool is_patient = tracer->problem->pair->start && sampler->patience >= PATIENT;
  uint64_t work = (uint64_t)INITIAL_WORK * (is_patient ? sampler->patience : 1);
  try_sample(sampler, work);
  /* If `before` goes on and on, no replay can show that it is defined where `after` is not. */
  if (is_patient && sampler->traces[LEFT].how == TRACE_TOO_LONG &&
      trace_start(tracer, &sampler->sample.inputs)) {
    trace_run(tracer, RIGHT, work, &sampler->traces[RIGHT]);
    sampler->effort->has_doubt |= sampler->traces[RIGHT].how == TRACE_FAULTY;
  }
  tracer->expansion_limit = limit + tracer->expansions;
  tracer->native.work = sampler->last_news = 0;
}

static void search_broadly(Sampler *sampler) {
  uint64_t scale =
      (uint64_t)sampler->patience *
      (sampler->tracer.problem->size < SMALL_PAIR && sampler->patience < PATIENT ? 3 : 1);
  uint64_t budget = BROAD_WORK * scale;
  for (unsigned i = 0; work_done(sampler) < budget && !is_over(sampler); i++) {
    if ((i > MIN_SAMPLES && work_done(sampler) - sampler->last_news > STALE_WORK * scale) ||
        (i > 0 && !sampler->tracer.native.inputs.count &&
         sampler->traces[LEFT].how != TRACE_TOO_LONG))
      return;
    if (sampler->moves.count && i % 3) {
      Move move = sampler->moves.items[--sampler->moves.count];
      copy_sample(&sampler->sample, &sampler->entries.items[move.entry].sample);
      sampler->sample.inputs.items[move.input].value = move.value;
    } else if (sampler->entries.count && i % 2) {
      mutate(sampler);
    } else {
      start_afresh(sampler);
    }
    try_and_repair(sampler);
    const Trace *left = &sampler->traces[LEFT];
    if (!sampler->moves.count && left->how == TRACE_ENDED && left->has_change &&
        !is_over(sampler) && tip_comparison(sampler))
      try_sample(sampler, sampler->run_limit);
    if (i > MIN_SAMPLES / 2)
      steer_floats(sampler, budget);
  }
}

/* Some rounds past a constant of the changed code, or past a limit of a narrow type. */
static uint64_t many_rounds(Sampler *sampler, unsigned attempt) {
  static const uint64_t usual[] = {300, 4200, 9000, 33000, 66000, 132000};
  uint64_t most = sampler->patience < PATIENT ? LAST_CONSTANT / 10 : LAST_CONSTANT;
  Guesses *guesses = &sampler->guesses;
  for (unsigned i = 0; attempt % 2 && i < guesses->constants.count; i++) {
    uint64_t constant = guesses->constants.items[guesses_pick(guesses, guesses->constants.count)];
    if (constant > FEW_ROUNDS && constant < most)
      return (constant << guesses_pick(guesses, 3) / 2) + 2 + guesses_pick(guesses, 8);
  }
  return usual[attempt / 2 % ARRAY_SIZE(usual)] + guesses_pick(guesses, 8);
}

/* Makes a sample of an entry in which its longest loop goes on: either the input that ends it is
   raised, or all that follows the first inputs is far from zero. */
static void lengthen(Sampler *sampler, const Entry *entry, uint64_t rounds) {
  static const Style styles[] = {STYLE_POSITIVE, STYLE_RANDOM, STYLE_POSITIVE, STYLE_TINY};
  Guesses *guesses = &sampler->guesses;
  Sample *sample = &sampler->sample;
  copy_sample(sample, &entry->sample);
  reseed(sampler);
  sample->style = styles[guesses_pick(guesses, ARRAY_SIZE(styles))];
  Input *driver = input_numbered(sampler, entry->driver);
  bool is_data = !driver || !parameter_of(sampler, driver);
  if (driver)
    driver->value = rounds < low_bits(8 * driver->size)
                        ? rounds
                        : low_bits(8 * driver->size - guesses_pick(guesses, 3) / 2);
  sample->is_dense = is_data && (!driver || guesses_pick(guesses, 2));
  sample->horizon = sample->is_dense ? rounds : 0;
  for (unsigned i = sample->inputs.count; i-- > 0;) {
    const Input *input = &sample->inputs.items[i];
    if (!parameter_of(sampler, input)
            ? sample->horizon || (!is_data && guesses_pick(guesses, 4))
            : input != driver && !input->is_pinned && guesses_pick(guesses, 3) == 0)
      drop_input(sample, i);
  }
}

/* Changed code that no run has reached may lie many rounds on. */
static int promise_of(const Entry *entry) {
  return 2 * entry->has_change + entry->has_ended;
}

static void search_long_runs(Sampler *sampler) {
  Guesses *guesses = &sampler->guesses;
  uint64_t deadline = work_done(sampler) + (uint64_t)LONG_WORK * sampler->patience;
  for (unsigned attempt = 0; attempt < 6 * sampler->patience && sampler->entries.count; attempt++) {
    if (work_done(sampler) >= deadline || sampler->finding || is_over(sampler))
      return;
    const Entry *entry = NULL;
    for (int tries = 0; tries < 6; tries++) {
      const Entry *other = &sampler->entries.items[guesses_pick(guesses, sampler->entries.count)];
      if (other->repeats > 2 && (!entry || promise_of(other) > promise_of(entry)))
        entry = other;
    }
    if (!entry)
      continue;
    uint64_t rounds = many_rounds(sampler, attempt);
    lengthen(sampler, entry, rounds);
    /* A run that goes far past its rounds is unlikely to end. */
    uint64_t enough = rounds * (entry->steps / entry->repeats + 1) * WORK_A_STEP;
    uint64_t limit = (deadline - work_done(sampler)) / 2;
    limit = limit > enough && attempt % 4 != 3 ? enough : limit;
    try_sample(sampler, limit < MAX_RUN_WORK ? limit : MAX_RUN_WORK);
    if (!sampler->tracer.native.inputs.count)
      return;
  }
}

/* Whether the left run is undefined once an input of the entry has another value. */
static bool is_undefined_with(Sampler *sampler, unsigned entry, unsigned input, int64_t value) {
  copy_sample(&sampler->sample, &sampler->entries.items[entry].sample);
  Input *changed = &sampler->sample.inputs.items[input];
  changed->value = (uint64_t)value & low_bits(8 * changed->size);
  try_sample(sampler, sampler->run_limit);
  return sampler->traces[LEFT].how == TRACE_FAULTY;
}

/* A new overflow may show only just short of an old one. This bisects between a parameter's value
   in a run that ends and each extreme at which the left run is undefined. */
static void search_edges(Sampler *sampler) {
  uint64_t deadline = work_done(sampler) + (uint64_t)EDGE_WORK * sampler->patience;
  unsigned entry = 0;
  while (entry < sampler->entries.count && promise_of(&sampler->entries.items[entry]) < 3)
    entry++;
  if (entry == sampler->entries.count || sampler->tracer.problem->size >= SMALL_PAIR * 2)
    return;
  for (unsigned i = 0; i < 2 * sampler->entries.items[entry].sample.inputs.count; i++) {
    Input input = sampler->entries.items[entry].sample.inputs.items[i / 2];
    if (input.is_pinned || !parameter_of(sampler, &input))
      continue;
    int64_t good = sign_extended(input.value, 8 * input.size);
    int64_t bad = (int64_t)(i % 2 ? ~low_bits(8 * input.size - 1) : low_bits(8 * input.size - 1));
    for (int64_t next = bad; work_done(sampler) < deadline && !is_over(sampler);) {
      *(is_undefined_with(sampler, entry, i / 2, next) ? &bad : &good) = next;
      next = (good & bad) + ((good ^ bad) >> 1);
      if (next == good || next == bad)
        break;
    }
  }
}

const Counterexample *sampling_find(const Problem *problem, const Judge *judge, unsigned patience,
                                    Effort *effort) {
  Sampler sampler = {.patience = patience, .run_limit = FIRST_RUN_WORK, .effort = effort};
  sampler.judge = judge ? *judge : (Judge){problem, problem->checker->language};
  sampler.tracer = (Tracer){.problem = problem,
                            .choose = choose,
                            .native = {problem->checker->terms, invent, &sampler},
                            .expansion_limit = EXPANSIONS * patience};
  guesses_read_constants(&sampler.guesses, problem);
  try_initial_state(&sampler);
  /* In a rehearsal, only that run is worth more time. */
  sampler.patience = problem->pair->start ? problem->checker->effort : patience;
  search_broadly(&sampler);
  search_long_runs(&sampler);
  search_edges(&sampler);
  trace_free(&sampler.tracer);
  VECTOR_EACH (entry, sampler.entries)
    VECTOR_FREE(entry->sample.inputs);
  for (int side = LEFT; side < SIDES; side++)
    VECTOR_FREE(sampler.traces[side].sightings);
  VECTOR_FREE(sampler.entries);
  VECTOR_FREE(sampler.moves);
  VECTOR_FREE(sampler.sample.inputs);
  VECTOR_FREE(sampler.guesses.constants);
  return sampler.finding;
}
