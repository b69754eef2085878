/* The derived rule Measure (docs/stack.md). Each function of a recursion gets a number made of its
   arguments. The kernel shows how that number shrinks at each call, and how large it must be for
   the call to be made. The height is then a matter of counting. */
#include "checker/depth/depth.h"

#include "lctrs-core/rewrite/rewrite.h"
#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

#include <assert.h>
#include <limits.h>

/* Which number is made of the parameters `first` and `second`. The last two wrap around, and are
   for a recursion that stops only where two values are equal. */
typedef enum {
  SHAPE_VALUE,
  SHAPE_SIZE,
  SHAPE_ROOM,
  SHAPE_SPAN,
  SHAPE_GAP,
  SHAPE_APPROACH,
  SHAPES
} Shape;

typedef struct {
  Shape shape;
  bool is_signed;
  bool counts_ends; /* It is one more, unless the range is empty. */
  unsigned width;
  int64_t goal; /* What an approach counts up to or, if it is signed, down to. */
} Measure;

typedef struct {
  int index; /* In the call graph. */
  const char *name;
  Link link;
  DepthProof proof;
  bool is_member; /* Of the recursion, and not only a caller of it. */
  bool has_proof, is_measured;
  unsigned first, second;
  unsigned base; /* Its height without the calls of members. */
} Function;

/* Made-up inputs. */
typedef struct {
  Model model;
  uint64_t seed;
} Sample;

/* A way to a call of a member. */
typedef struct {
  Function *caller, *callee;
  unsigned *known; /* The callee's height at this call, in the graph. */
  unsigned added;
  const Path *path;
  TermVector args;
  VECTOR(Sample *) samples; /* That go this way. */
  /* Where the caller's number is n and the callee's is m: */
  uint64_t least;     /* least <= n */
  uint64_t divisor;   /* m <= n / divisor */
  bool falls, halves; /* m < n, and m <= n - n / 2 */
  unsigned height;    /* The least that a measure has shown of the callee. */
} Edge;

typedef struct {
  Checker *checker;
  Terms *terms;
  const CallGraph *graph;
  unsigned limit;
  VECTOR(Function *) functions; /* The members first. */
  unsigned members;
  VECTOR(Edge) edges;
  Measure measure;
  bool suffices; /* The heights so far are within the limit. */
} Measurer;

static Term *at_most(Terms *terms, Term *a, Term *b) {
  return compare_at_most(terms, OP_ULT, a, b);
}

/* NULL if the arguments do not have the measure's width. */
static Term *measure_of(const Measurer *measurer, const Function *function,
                        const TermVector *args) {
  Terms *terms = measurer->terms;
  Measure measure = measurer->measure;
  if (function->first >= args->count || function->second >= args->count)
    return NULL;
  Term *high = args->items[function->first];
  Term *low = args->items[function->second];
  if (high->width != measure.width || low->width != measure.width)
    return NULL;
  Term *zero = term_number(terms, measure.width, 0);
  if (measure.shape == SHAPE_GAP)
    return linear_subtract(terms, high, low);
  if (measure.shape == SHAPE_APPROACH) {
    Term *excess = linear_subtract(terms, high, term_number(terms, measure.width, measure.goal));
    return measure.is_signed ? excess : linear_negate(terms, excess);
  }
  if (measure.shape == SHAPE_ROOM)
    return linear_subtract(
        terms,
        term_number(terms, measure.width, (int64_t)low_bits(measure.width - measure.is_signed)),
        high);
  if (measure.shape == SHAPE_SIZE)
    return logic_ite(terms, compare_less(terms, OP_SLT, high, zero), linear_negate(terms, high),
                     high);
  low = measure.shape == SHAPE_SPAN ? low : zero;
  return logic_ite(terms, compare_less(terms, measure.is_signed ? OP_SLT : OP_ULT, high, low), zero,
                   linear_offset(terms, linear_subtract(terms, high, low), measure.counts_ends));
}

static Term *oracle(void *context, Term *input) {
  static const unsigned ranges[] = {3, 12, 60, 1000, 100000};
  const Sample *sample = context;
  Terms *terms = sample->model.terms;
  uint64_t hash = hash_mix(hash_mix(sample->seed, 1), input->hash);
  if (input->sort->kind == SORT_BOOL)
    return term_bool(terms, hash % 3 != 0);
  if (!input->width)
    return NULL;
  return term_number(terms, input->width, (int64_t)(hash / 8 % ranges[hash % ARRAY_SIZE(ranges)]));
}

static void free_sample(Sample *sample) {
  model_free(&sample->model);
  free(sample);
}

static void take_samples(const Measurer *measurer, Edge *edge) {
  Term *condition = path_beyond(measurer->terms, edge->path, NULL);
  for (unsigned seed = 0;
       seed < MEASURE_SAMPLES_TRIED && edge->samples.count < MEASURE_SAMPLES_KEPT; seed++) {
    Sample *sample = xmalloc(sizeof *sample);
    *sample = (Sample){{.terms = measurer->terms, .oracle = oracle, .context = sample}, seed};
    if (model_evaluate(&sample->model, condition) == measurer->terms->yes)
      VECTOR_PUSH(edge->samples, sample);
    else
      free_sample(sample);
  }
}

static bool is_plausible(const Measurer *measurer, const Edge *edge, Term *goal) {
  VECTOR_EACH (sample, edge->samples)
    if (model_evaluate(&(*sample)->model, goal) == measurer->terms->no)
      return false;
  return true;
}

static bool holds(const Measurer *measurer, const Edge *edge, Term *goal) {
  Checker *checker = measurer->checker;
  const Theorem *theorem = edge->caller->proof.run.theorem;
  if (!is_plausible(measurer, edge, goal))
    return false;
  unsigned effort = MEASURE_EFFORT * checker->effort;
  theorem_set_effort(theorem, effort);
  solver_restart(&checker->solver, (uint64_t)REFINEMENT_UNITS * effort);
  return theorem_entails(theorem, edge->path, goal, TRY_EVERYTHING);
}

/* The greatest number that the term is shown never to be below. */
static uint64_t lower_bound(const Measurer *measurer, const Edge *edge, Term *term) {
  Terms *terms = measurer->terms;
  Bounds bounds = bounds_of(terms, term);
  uint64_t low = bounds.umin;
  uint64_t high = bounds.umax;
  /* Most are near one of the ends. */
  for (unsigned attempt = 0; low < high; attempt++) {
    uint64_t guess = high - (high - low) / 2;
    guess = attempt == 0                                       ? low + 1
            : attempt == 1 && high - low > MEASURE_SMALL_BOUND ? low + MEASURE_SMALL_BOUND
            : attempt == 2 && high - low > MEASURE_SMALL_BOUND ? high - MEASURE_SMALL_BOUND
                                                               : guess;
    if (holds(measurer, edge,
              at_most(terms, term_number(terms, term->width, (int64_t)guess), term)))
      low = guess;
    else
      high = guess - 1;
  }
  return low;
}

static Term *divided(Terms *terms, Term *term, uint64_t divisor) {
  return bitwise_divide(terms, OP_UDIV, term, term_number(terms, term->width, (int64_t)divisor));
}

/* Whether the callee's number is at most the caller's. */
static bool compare_across(const Measurer *measurer, Edge *edge) {
  static const uint64_t divisors[] = {2, 3, 4, 8, 10, 16, 100, 128};
  Terms *terms = measurer->terms;
  Term *before = measure_of(measurer, edge->caller, &edge->caller->link.problem.arguments);
  Term *after = measure_of(measurer, edge->callee, &edge->args);
  edge->divisor = 1;
  edge->falls = edge->halves = false;
  for (size_t i = 0; i < ARRAY_SIZE(divisors) && divisors[i] <= low_bits(before->width); i++)
    edge->divisor = after == divided(terms, before, divisors[i]) ? divisors[i] : edge->divisor;
  if (edge->divisor > 1 || after == before)
    return true;
  edge->falls = holds(measurer, edge, compare_less(terms, OP_ULT, after, before));
  if (!edge->falls && !holds(measurer, edge, at_most(terms, after, before)))
    return false;
  edge->halves =
      holds(measurer, edge,
            at_most(terms, after, linear_subtract(terms, before, divided(terms, before, 2))));
  for (size_t i = 0;
       i < ARRAY_SIZE(divisors) && edge->halves && divisors[i] <= low_bits(before->width) &&
       holds(measurer, edge, at_most(terms, after, divided(terms, before, divisors[i])));
       i++)
    edge->divisor = divisors[i];
  return true;
}

/* The most that the callee's number can be where the caller's is at most `bound`. */
static uint64_t passed_on(const Edge *edge, uint64_t bound) {
  uint64_t most = bound / edge->divisor;
  most = edge->halves && bound - bound / 2 < most ? bound - bound / 2 : most;
  return edge->falls && bound > 0 && most == bound ? bound - 1 : most;
}

/* The members that can be running at one depth, each with a bound on its number. */
typedef struct {
  bool is_reached[MEASURE_FUNCTIONS];
  uint64_t bounds[MEASURE_FUNCTIONS];
} Level;

static unsigned index_of(const Measurer *measurer, const Function *function) {
  unsigned index = 0;
  while (measurer->functions.items[index] != function)
    index++;
  return index;
}

/* Follows the calls that add so many frames. Returns whether that added anything to `next`. */
static bool follow(const Measurer *measurer, const Level *level, unsigned added, Level *next) {
  bool grew = false;
  VECTOR_EACH (edge, measurer->edges) {
    unsigned from = index_of(measurer, edge->caller);
    unsigned to = index_of(measurer, edge->callee);
    if (!edge->caller->is_member || edge->added != added || !level->is_reached[from] ||
        level->bounds[from] < edge->least)
      continue;
    uint64_t bound = passed_on(edge, level->bounds[from]);
    if (next->is_reached[to] && next->bounds[to] >= bound)
      continue;
    grew = next->is_reached[to] = true;
    next->bounds[to] = bound;
  }
  return grew;
}

static unsigned height_of(const Measurer *measurer, const Function *function, uint64_t bound) {
  Level level = {0};
  level.is_reached[index_of(measurer, function)] = true;
  level.bounds[index_of(measurer, function)] = bound;
  unsigned height = 0;
  for (unsigned below = 0; below <= measurer->limit && below < MEASURE_LEVELS; below++) {
    while (follow(measurer, &level, 0, &level))
      continue;
    for (unsigned i = 0; i < measurer->members; i++)
      if (level.is_reached[i] && below + measurer->functions.items[i]->base > height)
        height = below + measurer->functions.items[i]->base;
    Level next = {0};
    if (!follow(measurer, &level, 1, &next))
      return height < GRAPH_UNBOUNDED ? height : GRAPH_UNBOUNDED;
    level = next;
  }
  return GRAPH_UNBOUNDED;
}

/* The first argument that depends on the caller's parameter, or else their number. */
static unsigned heir_of(const Edge *edge, unsigned parameter) {
  const Term *wanted = edge->caller->link.problem.arguments.items[parameter];
  for (unsigned i = 0; i < edge->args.count; i++) {
    Table seen = {0};
    TermVector variables = {0};
    rewrite_variables(edge->args.items[i], &seen, &variables);
    bool is_heir = variables.count == 1 && variables.items[0] == wanted;
    table_free(&seen);
    VECTOR_FREE(variables);
    if (is_heir)
      return i;
  }
  return parameter;
}

/* The other members measure the parameters that the first one's are passed on to. */
static void spread_measure(Measurer *measurer) {
  for (unsigned i = 0; i < measurer->members; i++)
    measurer->functions.items[i]->is_measured = i == 0;
  for (unsigned sweep = 1; sweep < measurer->members; sweep++)
    VECTOR_EACH (edge, measurer->edges) {
      unsigned count = edge->caller->link.problem.arguments.count;
      if (!edge->caller->is_member || !edge->caller->is_measured || edge->callee->is_measured ||
          edge->caller->first >= count || edge->caller->second >= count)
        continue;
      edge->callee->first = heir_of(edge, edge->caller->first);
      edge->callee->second = heir_of(edge, edge->caller->second);
      edge->callee->is_measured = true;
    }
}

static void lower_height(const Measurer *measurer, const Function *function) {
  unsigned *known = &measurer->graph->known[function->index];
  unsigned height = height_of(measurer, function, low_bits(measurer->measure.width));
  assert(height > 0);
  *known = height < *known ? height : *known;
}

/* Whether the samples show the measure never to grow, and at times to shrink. */
static bool is_promising(const Measurer *measurer) {
  Terms *terms = measurer->terms;
  bool shrinks = false;
  VECTOR_EACH (edge, measurer->edges) {
    if (!edge->caller->is_member)
      continue;
    Term *before = measure_of(measurer, edge->caller, &edge->caller->link.problem.arguments);
    Term *after = measure_of(measurer, edge->callee, &edge->args);
    if (!before || !after || !is_plausible(measurer, edge, at_most(terms, after, before)))
      return false;
    shrinks |=
        after != before && is_plausible(measurer, edge, compare_less(terms, OP_ULT, after, before));
  }
  return shrinks;
}

/* A callee's height at a call is the greatest of those on the ways to it. */
static void record_edges(const Measurer *measurer) {
  VECTOR_EACH (edge, measurer->edges)
    *edge->known = 0;
  VECTOR_EACH (edge, measurer->edges) {
    unsigned height = measurer->graph->known[edge->callee->index];
    height = edge->height < height ? edge->height : height;
    if (!edge->caller->is_member && height > *edge->known)
      *edge->known = height;
  }
}

static void try_measure(Measurer *measurer) {
  Terms *terms = measurer->terms;
  spread_measure(measurer);
  if (!is_promising(measurer))
    return;
  VECTOR_EACH (edge, measurer->edges)
    if (edge->caller->is_member && !compare_across(measurer, edge))
      return;
  VECTOR_EACH (edge, measurer->edges)
    if (edge->caller->is_member)
      edge->least =
          lower_bound(measurer, edge,
                      measure_of(measurer, edge->caller, &edge->caller->link.problem.arguments));
  for (unsigned i = 0; i < measurer->members; i++)
    lower_height(measurer, measurer->functions.items[i]);
  VECTOR_EACH (edge, measurer->edges) {
    Term *given = edge->caller->is_member ? NULL : measure_of(measurer, edge->callee, &edge->args);
    if (!given)
      continue;
    uint64_t most = low_bits(given->width) - lower_bound(measurer, edge, bitwise_not(terms, given));
    unsigned height = height_of(measurer, edge->callee, most);
    edge->height = height < edge->height ? height : edge->height;
  }
  record_edges(measurer);
  measurer->suffices = graph_fits(measurer->graph);
}

static bool is_sensible(Measure measure, unsigned first, unsigned second) {
  if ((first != second) != (measure.shape == SHAPE_SPAN || measure.shape == SHAPE_GAP))
    return false;
  if (measure.shape == SHAPE_GAP)
    return !measure.is_signed && !measure.counts_ends;
  if (measure.shape == SHAPE_SIZE)
    return measure.is_signed && !measure.counts_ends;
  return !measure.counts_ends || measure.shape == SHAPE_SPAN ||
         (measure.shape == SHAPE_VALUE && measure.is_signed);
}

/* Appends the values of a variable at which an equation in the formula holds. */
static void add_goals(Terms *terms, Term *formula, Term *variable, TermVector *goals) {
  if (formula->op == OP_NOT || formula->op == OP_AND)
    for (unsigned i = 0; i < formula->arity; i++)
      add_goals(terms, formula->args[i], variable, goals);
  if (formula->op != OP_EQUAL || formula->args[0]->width != variable->width)
    return;
  for (int side = 0; side < 2; side++) {
    Term *difference = linear_subtract(terms, formula->args[side], formula->args[!side]);
    Term *goal = linear_subtract(terms, variable, difference);
    bool is_new = term_is_small(goal);
    VECTOR_EACH (known, *goals)
      is_new &= *known != goal;
    if (is_new && goals->count < MEASURE_PARAMETERS)
      VECTOR_PUSH(*goals, goal);
  }
}

static void try_approaches(Measurer *measurer) {
  TermVector goals = {0};
  spread_measure(measurer);
  VECTOR_EACH (edge, measurer->edges) {
    const TermVector *parameters = &edge->caller->link.problem.arguments;
    if (edge->caller->is_member && edge->caller->first < parameters->count)
      add_goals(measurer->terms, path_beyond(measurer->terms, edge->path, NULL),
                parameters->items[edge->caller->first], &goals);
  }
  for (unsigned i = 0; i < goals.count && !measurer->suffices; i++) {
    measurer->measure.goal = (int64_t)goals.items[i]->value;
    try_measure(measurer);
  }
  VECTOR_FREE(goals);
}

static void try_measures(Measurer *measurer) {
  Function *head = measurer->functions.items[0];
  const TermVector *parameters = &head->link.problem.arguments;
  unsigned count = parameters->count < MEASURE_PARAMETERS ? parameters->count : MEASURE_PARAMETERS;
  for (head->first = 0; head->first < count; head->first++)
    for (head->second = 0; head->second < count; head->second++)
      for (unsigned choice = 0; choice < 4 * SHAPES; choice++) {
        unsigned width = parameters->items[head->first]->width;
        measurer->measure = (Measure){choice / 4, choice & 1, choice & 2, width, 0};
        if (width > 1 && width <= 64 && is_sensible(measurer->measure, head->first, head->second) &&
            !measurer->suffices && !terms_failed(measurer->terms))
          (measurer->measure.shape == SHAPE_APPROACH ? try_approaches : try_measure)(measurer);
      }
}

static Function *member_at(const Measurer *measurer, int index) {
  for (unsigned i = 0; i < measurer->members; i++)
    if (measurer->functions.items[i]->index == index)
      return measurer->functions.items[i];
  return NULL;
}

static void add_edges(Measurer *measurer, Function *caller, const Branch *leaf) {
  const Term *end = code_item(leaf->configuration->args[0], 0);
  if (!end || !code_is(end, "entered"))
    return;
  assert(end->args[0]->value < caller->link.calls.count);
  const Call *call = caller->link.calls.items[end->args[0]->value];
  assert(call);
  VECTOR_EACH (entry, call->callees) {
    Function *callee = member_at(measurer, entry->caller);
    if (!callee || end->args[1] != link_routine(measurer->terms, callee->name))
      continue;
    Edge edge = {caller,
                 callee,
                 &measurer->graph->known_at_calls[entry->number],
                 graph_added(call),
                 leaf->path,
                 .height = GRAPH_UNBOUNDED};
    const TermVector *parameters = &callee->link.problem.arguments;
    CODE_EACH (rest, end->args[2]) {
      Term *bits = rest->args[0]->args[0];
      if (edge.args.count < parameters->count &&
          parameters->items[edge.args.count]->width <= bits->width)
        bits = bits_extract(measurer->terms, bits, 0, parameters->items[edge.args.count]->width);
      VECTOR_PUSH(edge.args, bits);
    }
    take_samples(measurer, &edge);
    VECTOR_PUSH(measurer->edges, edge);
  }
}

/* Has the kernel list the calls that a function makes. */
static bool list_calls(Measurer *measurer, Function *function) {
  Checker *checker = measurer->checker;
  const CallGraph *graph = measurer->graph;
  function->link = (Link){.source = graph->pair, .graph = graph, .first_function = function->name};
  return link_start(&function->link, checker) &&
         depth_prove(&function->proof, &function->link, graph->side,
                     link_language(checker, "Calling", GRAPH_UNBOUNDED - 1),
                     link_order(&function->link, graph->side, 1, true, LINK_POINTS));
}

static unsigned base_of(const Measurer *measurer, int function, const Heights *heights) {
  const Calls *calls = graph_calls(measurer->graph, function);
  unsigned base = 1;
  VECTOR_EACH (call, *calls) {
    VECTOR_EACH (callee, call->callees) {
      unsigned height = graph_added(call) + graph_height(heights, callee);
      base = height > base && !member_at(measurer, callee->caller) ? height : base;
    }
    base = call->is_open ? GRAPH_UNBOUNDED : base;
  }
  return base;
}

static void add_function(Measurer *measurer, int index, bool is_member) {
  assert(!is_member || measurer->members == measurer->functions.count);
  Function *function = xcalloc(1, sizeof *function);
  function->index = index;
  function->name = measurer->graph->pair->depth->callers.items[index].name;
  function->is_member = is_member;
  VECTOR_PUSH(measurer->functions, function);
  measurer->members += is_member;
}

static bool calls_member(const Measurer *measurer, int function) {
  const Calls *calls = graph_calls(measurer->graph, function);
  VECTOR_EACH (call, *calls)
    VECTOR_EACH (callee, call->callees)
      if (member_at(measurer, callee->caller))
        return true;
  return false;
}

static void bound_recursion(Measurer *measurer, const Heights *heights) {
  for (int i = 0; i < (int)graph_size(measurer->graph); i++)
    if (!member_at(measurer, i) && calls_member(measurer, i))
      add_function(measurer, i, false);
  bool is_known = measurer->members <= MEASURE_FUNCTIONS;
  VECTOR_EACH (each, measurer->functions) {
    Function *function = *each;
    function->base = base_of(measurer, function->index, heights);
    function->has_proof = is_known && (!function->is_member || function->base <= measurer->limit) &&
                          list_calls(measurer, function);
    is_known &= function->has_proof || !function->is_member;
  }
  for (unsigned i = 0; i < measurer->members; i++)
    measurer->graph->known[measurer->functions.items[i]->index] = GRAPH_UNBOUNDED;
  VECTOR_EACH (function, measurer->functions) {
    if (!is_known || !(*function)->has_proof)
      continue;
    ItemVector ends = list_since(theorem_ends((*function)->proof.run.theorem), NULL, NULL);
    VECTOR_EACH (end, ends)
      add_edges(measurer, *function, *end);
    VECTOR_FREE(ends);
  }
  if (is_known)
    try_measures(measurer);
}

/* Makes the members those of a recursion that calls no other which is still to be bounded. */
static void choose_recursion(Measurer *measurer, const Heights *heights) {
  const CallGraph *graph = measurer->graph;
  int count = (int)graph_size(graph);
  int chosen = NO_CALLER;
  unsigned least = UINT_MAX;
  for (int i = 0; i < count; i++) {
    if (heights->of[i] < GRAPH_UNBOUNDED || graph->known[i])
      continue;
    bool *reached = graph_reached(graph, i);
    unsigned size = 0;
    for (int j = 0; j < count; j++)
      size += reached[j];
    if (reached[i] && size < least) {
      least = size;
      chosen = i;
    }
    free(reached);
  }
  bool *below = graph_reached(graph, chosen);
  for (int i = 0; i < count; i++)
    if (below[i] && graph_reaches(graph, i, chosen))
      add_function(measurer, i, true);
  free(below);
}

void measures_bound(Checker *checker, const CallGraph *graph) {
  for (bool found = true; found && !terms_failed(checker->terms);) {
    Measurer measurer = {.checker = checker,
                         .terms = checker->terms,
                         .graph = graph,
                         .limit = graph->pair->depth->max_depth + 1};
    Heights heights = graph_heights(graph);
    choose_recursion(&measurer, &heights);
    found = measurer.members > 0;
    if (found)
      bound_recursion(&measurer, &heights);
    free(heights.of);
    VECTOR_EACH (edge, measurer.edges) {
      VECTOR_EACH (sample, edge->samples)
        free_sample(*sample);
      VECTOR_FREE(edge->samples);
      VECTOR_FREE(edge->args);
    }
    VECTOR_EACH (function, measurer.functions) {
      depth_proof_free(&(*function)->proof);
      link_free(&(*function)->link);
      free(*function);
    }
    VECTOR_FREE(measurer.edges);
    VECTOR_FREE(measurer.functions);
  }
}
