/* Aligns the two runs of each sample. At each vertex, the unroll factors are those after which the
   positions that both sides have agree best. */
#include "lctrs-core/search/sampled/product.h"

#include "lctrs-core/rewrite/position.h"
#include "limits/limits.h"

/* The weight of a position that goes through the same values on both sides. */
enum { IN_STEP = 4 };

/* A configuration at the start, at the start of an iteration or at the end. */
typedef struct {
  Term *configuration;
  Term *values[PRODUCT_POSITIONS];
} Stop;

typedef struct {
  Sample *sample;
  VECTOR(Stop) stops[SIDES];
  unsigned at[SIDES];
  VECTOR(Vertex *) vertices; /* Those visited. */
  bool finished;
} Walk;

typedef struct {
  Product *product;
  VECTOR(Walk) walks;
  TermVector shared;
  int weights[PRODUCT_POSITIONS];
} Aligner;

Vertex *product_vertex(Product *product, Term *const *sides) {
  Term *shapes[SIDES];
  for (int side = LEFT; side < SIDES; side++)
    shapes[side] = sides[side] ? shapes_of(product, sides[side], true) : NULL;
  Vertex *vertex = table_get(&product->vertices_by_shapes, shapes[LEFT], shapes[RIGHT]);
  if (!vertex) {
    vertex = xcalloc(1, sizeof *vertex);
    *vertex = (Vertex){.number = product->vertices.count, .unroll_factors = {1, 1}};
    table_put(&product->vertices_by_shapes, shapes[LEFT], shapes[RIGHT], vertex);
    VECTOR_PUSH(product->vertices, vertex);
  }
  return vertex;
}

void product_forget_vertices(Product *product) {
  VECTOR_EACH (vertex, product->vertices) {
    conjecture_free(&(*vertex)->conjecture);
    VECTOR_FREE((*vertex)->visits);
    free(*vertex);
  }
  VECTOR_FREE(product->vertices);
  table_free(&product->vertices_by_shapes);
}

static void note_changes(Aligner *aligner, Term *before, Term *after) {
  DifferenceVector differences = position_differences(aligner->product->terms, before, after);
  VECTOR_EACH (difference, differences) {
    bool wanted = sample_is_scalar(difference->a) && aligner->shared.count < PRODUCT_POSITIONS;
    VECTOR_EACH (position, aligner->shared)
      wanted &= *position != difference->position;
    if (wanted)
      VECTOR_PUSH(aligner->shared, difference->position);
  }
  VECTOR_FREE(differences);
}

static void find_stops(Aligner *aligner, Walk *walk, int side) {
  const Trace *trace = &walk->sample->traces[side];
  unsigned count = trace->configurations.count;
  for (unsigned i = 0; i < count; i++) {
    Term *configuration = trace->configurations.items[i];
    if (i > 0 && !shapes_starts_iteration(aligner->product, side, configuration) &&
        (i + 1 < count || trace->ending != ENDING_TERMINAL))
      continue;
    if (i > 0)
      note_changes(aligner, VECTOR_LAST(walk->stops[side]).configuration, configuration);
    VECTOR_PUSH(walk->stops[side], {.configuration = configuration});
  }
}

static bool has_ended(const Walk *walk, int side, unsigned at) {
  return at + 1 >= walk->stops[side].count && walk->sample->traces[side].ending == ENDING_TERMINAL;
}

/* Whether the position takes the same values in the same order, as far as both runs go. */
static bool is_in_step(const Walk *walk, unsigned position) {
  unsigned at[SIDES] = {0};
  while (at[LEFT] < walk->stops[LEFT].count && at[RIGHT] < walk->stops[RIGHT].count) {
    const Term *value = walk->stops[LEFT].items[at[LEFT]].values[position];
    if (value != walk->stops[RIGHT].items[at[RIGHT]].values[position])
      return false;
    for (int side = LEFT; side < SIDES; side++)
      while (at[side] < walk->stops[side].count &&
             walk->stops[side].items[at[side]].values[position] == value)
        at[side]++;
  }
  return true;
}

static void read_positions(Aligner *aligner, unsigned position) {
  aligner->weights[position] = IN_STEP;
  VECTOR_EACH (walk, aligner->walks) {
    for (int side = LEFT; side < SIDES; side++)
      VECTOR_EACH (stop, walk->stops[side]) {
        Term *value = position_read(aligner->product->terms, stop->configuration,
                                    aligner->shared.items[position]);
        stop->values[position] =
            value && sample_is_scalar(value) ? sample_value(walk->sample, value) : NULL;
      }
    if (!is_in_step(walk, position))
      aligner->weights[position] = 1;
  }
}

static Vertex *vertex_at(Aligner *aligner, const Walk *walk, const unsigned *at) {
  Term *sides[SIDES];
  for (int side = LEFT; side < SIDES; side++)
    sides[side] = at[side] ? walk->stops[side].items[at[side]].configuration : NULL;
  return product_vertex(aligner->product, sides);
}

/* Moves `at` on. False when a run was cut short before that. */
static bool unroll_factor(const Walk *walk, const unsigned *unroll_factors, unsigned *at) {
  for (int side = LEFT; side < SIDES; side++) {
    at[side] += unroll_factors[side];
    if (has_ended(walk, side, at[side]))
      at[side] = walk->stops[side].count - 1;
    else if (at[side] >= walk->stops[side].count)
      return false;
  }
  return true;
}

/* The weight of the positions that agree in every walk that waits at the vertex, or -1 for want of
   evidence. Unroll factors that come back to the vertex must keep them so. */
static int agreement(Aligner *aligner, const Vertex *vertex, const unsigned *unroll_factors,
                     bool *returns) {
  uint64_t differing = 0;
  unsigned evidence = 0;
  VECTOR_EACH (walk, aligner->walks) {
    unsigned at[] = {walk->at[LEFT], walk->at[RIGHT]};
    bool here = !walk->finished && VECTOR_LAST(walk->vertices) == vertex;
    for (int iteration = 0; here && iteration < 2 * PRODUCT_PASSES; iteration++) {
      if (!unroll_factor(walk, unroll_factors, at) || has_ended(walk, LEFT, at[LEFT]) ||
          has_ended(walk, RIGHT, at[RIGHT]))
        break;
      evidence += iteration == 0;
      for (unsigned i = 0; i < aligner->shared.count; i++) {
        const Term *value = walk->stops[LEFT].items[at[LEFT]].values[i];
        if (!value || value != walk->stops[RIGHT].items[at[RIGHT]].values[i])
          differing |= (uint64_t)1 << i;
      }
      here = vertex_at(aligner, walk, at) == vertex;
      *returns |= here;
    }
  }
  int weight = 0;
  for (unsigned i = 0; i < aligner->shared.count; i++)
    weight += differing >> i & 1 ? 0 : aligner->weights[i];
  return evidence < PRODUCT_EVIDENCE ? -1 : weight;
}

/* Among equals, short unroll factors are better, unless they leave one side to loop alone. */
static void choose_unroll_factors(Aligner *aligner, Vertex *vertex) {
  int best = 0;
  for (unsigned total = 1; total <= PRODUCT_UNROLL_FACTOR + 2; total++)
    for (unsigned left = 0; left <= total; left++) {
      unsigned unroll_factors[] = {left, total - left};
      bool alone = left == 0 || left == total;
      if (left > PRODUCT_UNROLL_FACTOR || total - left > PRODUCT_UNROLL_FACTOR ||
          (alone && total > 1))
        continue;
      bool returns = false;
      int weight = agreement(aligner, vertex, unroll_factors, &returns);
      int score = 2 * weight - (alone && returns);
      if (score > best) {
        best = score;
        vertex->unroll_factors[LEFT] = unroll_factors[LEFT];
        vertex->unroll_factors[RIGHT] = unroll_factors[RIGHT];
      }
    }
}

static void visit(Aligner *aligner, Walk *walk) {
  Vertex *vertex = vertex_at(aligner, walk, walk->at);
  unsigned earlier = 0;
  VECTOR_EACH (other, walk->vertices)
    earlier += *other == vertex;
  VECTOR_PUSH(walk->vertices, vertex);
  /* The first visits, and ever fewer of the later ones. */
  if (earlier >= PRODUCT_VISITS && hash_mix(walk->sample->seed, earlier) % earlier > 2)
    return;
  Visit visit = {.sample = walk->sample};
  for (int side = LEFT; side < SIDES; side++) {
    visit.sides[side] = walk->stops[side].items[walk->at[side]].configuration;
    vertex->alone |= has_ended(walk, side, walk->at[side]);
    vertex->lateness += (double)walk->at[side] / walk->stops[side].count;
  }
  VECTOR_PUSH(vertex->visits, visit);
}

static void walk_on(Aligner *aligner, Walk *walk) {
  while (!walk->finished && VECTOR_LAST(walk->vertices)->decided) {
    unsigned at[] = {walk->at[LEFT], walk->at[RIGHT]};
    walk->finished =
        !unroll_factor(walk, VECTOR_LAST(walk->vertices)->unroll_factors, walk->at) ||
        (at[LEFT] == walk->at[LEFT] && at[RIGHT] == walk->at[RIGHT]) ||
        (has_ended(walk, LEFT, walk->at[LEFT]) && has_ended(walk, RIGHT, walk->at[RIGHT]));
    if (!walk->finished)
      visit(aligner, walk);
  }
}

/* The vertex at which most walks wait. */
static Vertex *busiest(Aligner *aligner) {
  Vertex *found = NULL;
  unsigned most = 0;
  unsigned *waiting = xcalloc(aligner->product->vertices.count + 1, sizeof *waiting);
  VECTOR_EACH (walk, aligner->walks)
    if (!walk->finished && ++waiting[VECTOR_LAST(walk->vertices)->number] > most) {
      found = VECTOR_LAST(walk->vertices);
      most = waiting[found->number];
    }
  free(waiting);
  return found;
}

/* The most visited vertex that some walk passes too often between two cuts. */
static Vertex *next_cut(Aligner *aligner) {
  Vertex *found = NULL;
  VECTOR_EACH (walk, aligner->walks)
    for (unsigned i = 0; i < walk->vertices.count; i++) {
      Vertex *vertex = walk->vertices.items[i];
      unsigned passes = 0;
      for (unsigned j = i; j < walk->vertices.count && !walk->vertices.items[j]->cut; j++)
        passes += walk->vertices.items[j] == vertex;
      if (passes > PRODUCT_PASSES && (!found || vertex->visits.count > found->visits.count))
        found = vertex;
    }
  return found;
}

void product_align(Product *product, bool lockstep) {
  Aligner aligner = {.product = product};
  VECTOR_EACH (sample, product->samples) {
    Walk walk = {.sample = sample};
    for (int side = LEFT; side < SIDES; side++)
      find_stops(&aligner, &walk, side);
    visit(&aligner, &walk);
    VECTOR_PUSH(aligner.walks, walk);
  }
  for (unsigned i = 0; i < aligner.shared.count; i++)
    read_positions(&aligner, i);
  for (Vertex *vertex = NULL; (vertex = busiest(&aligner));) {
    if (!lockstep)
      choose_unroll_factors(&aligner, vertex);
    vertex->decided = true;
    vertex->alone |= !vertex->unroll_factors[LEFT] || !vertex->unroll_factors[RIGHT];
    VECTOR_EACH (walk, aligner.walks)
      walk_on(&aligner, walk);
  }
  for (Vertex *vertex = NULL; (vertex = next_cut(&aligner));)
    vertex->cut = true;
  VECTOR_EACH (walk, aligner.walks) {
    VECTOR_FREE(walk->stops[LEFT]);
    VECTOR_FREE(walk->stops[RIGHT]);
    VECTOR_FREE(walk->vertices);
  }
  VECTOR_FREE(aligner.walks);
  VECTOR_FREE(aligner.shared);
}
