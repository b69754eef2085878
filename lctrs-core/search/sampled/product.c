/* Aligns the two runs of each sample. At each node, the strides are those after which the slots
   that both sides have agree best. */
#include "lctrs-core/search/sampled/product.h"

#include "lctrs-core/rewrite/position.h"

enum { MAX_STRIDE = 4, MAX_SHARED = 32, ENOUGH_EVIDENCE = 3, MAX_VISITS_PER_RUN = 6 };
/* The weight of a slot that goes through the same values on both sides. */
enum { IN_STEP = 4 };

/* A configuration at the start, at the start of a round or at the end. */
typedef struct {
  Term *configuration;
  Term *values[MAX_SHARED];
} Stop;

typedef struct {
  Sample *sample;
  VECTOR(Stop) stops[SIDES];
  unsigned at[SIDES];
  VECTOR(Node *) nodes; /* Those visited. */
  bool finished;
} Walk;

typedef struct {
  Product *product;
  VECTOR(Walk) walks;
  TermVector shared;
  int weights[MAX_SHARED];
} Aligner;

Node *product_node(Product *product, Term *const *sides) {
  Term *shapes[SIDES];
  for (int side = LEFT; side < SIDES; side++)
    shapes[side] = sides[side] ? shapes_of(product, sides[side], true) : NULL;
  Node *node = table_get(&product->nodes_by_shapes, shapes[LEFT], shapes[RIGHT]);
  if (!node) {
    node = xcalloc(1, sizeof *node);
    *node = (Node){.number = product->nodes.count, .strides = {1, 1}};
    table_put(&product->nodes_by_shapes, shapes[LEFT], shapes[RIGHT], node);
    VECTOR_PUSH(product->nodes, node);
  }
  return node;
}

void product_forget_nodes(Product *product) {
  VECTOR_EACH (node, product->nodes) {
    snapshot_free(&(*node)->snapshot);
    VECTOR_FREE((*node)->visits);
    free(*node);
  }
  VECTOR_FREE(product->nodes);
  table_free(&product->nodes_by_shapes);
}

static void note_changes(Aligner *aligner, Term *before, Term *after) {
  DifferenceVector differences = slot_differences(aligner->product->terms, before, after);
  VECTOR_EACH (difference, differences) {
    bool wanted = sample_is_scalar(difference->a) && aligner->shared.count < MAX_SHARED;
    VECTOR_EACH (slot, aligner->shared)
      wanted &= *slot != difference->slot;
    if (wanted)
      VECTOR_PUSH(aligner->shared, difference->slot);
  }
  VECTOR_FREE(differences);
}

static void find_stops(Aligner *aligner, Walk *walk, int side) {
  const Trace *trace = &walk->sample->traces[side];
  unsigned count = trace->configurations.count;
  for (unsigned i = 0; i < count; i++) {
    Term *configuration = trace->configurations.items[i];
    if (i > 0 && !shapes_starts_round(aligner->product, side, configuration) &&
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

/* Whether the slot takes the same values in the same order, as far as both runs go. */
static bool is_in_step(const Walk *walk, unsigned slot) {
  unsigned at[SIDES] = {0};
  while (at[LEFT] < walk->stops[LEFT].count && at[RIGHT] < walk->stops[RIGHT].count) {
    const Term *value = walk->stops[LEFT].items[at[LEFT]].values[slot];
    if (value != walk->stops[RIGHT].items[at[RIGHT]].values[slot])
      return false;
    for (int side = LEFT; side < SIDES; side++)
      while (at[side] < walk->stops[side].count &&
             walk->stops[side].items[at[side]].values[slot] == value)
        at[side]++;
  }
  return true;
}

static void read_slots(Aligner *aligner, unsigned slot) {
  aligner->weights[slot] = IN_STEP;
  VECTOR_EACH (walk, aligner->walks) {
    for (int side = LEFT; side < SIDES; side++)
      VECTOR_EACH (stop, walk->stops[side]) {
        Term *value =
            slot_read(aligner->product->terms, stop->configuration, aligner->shared.items[slot]);
        stop->values[slot] =
            value && sample_is_scalar(value) ? sample_value(walk->sample, value) : NULL;
      }
    if (!is_in_step(walk, slot))
      aligner->weights[slot] = 1;
  }
}

static Node *node_at(Aligner *aligner, const Walk *walk, const unsigned *at) {
  Term *sides[SIDES];
  for (int side = LEFT; side < SIDES; side++)
    sides[side] = at[side] ? walk->stops[side].items[at[side]].configuration : NULL;
  return product_node(aligner->product, sides);
}

/* Moves `at` on. False when a run was cut short before that. */
static bool stride(const Walk *walk, const unsigned *strides, unsigned *at) {
  for (int side = LEFT; side < SIDES; side++) {
    at[side] += strides[side];
    if (has_ended(walk, side, at[side]))
      at[side] = walk->stops[side].count - 1;
    else if (at[side] >= walk->stops[side].count)
      return false;
  }
  return true;
}

/* The weight of the slots that agree in every walk that waits at the node, or -1 for want of
   evidence. Strides that come back to the node must keep them so. */
static int agreement(Aligner *aligner, const Node *node, const unsigned *strides, bool *returns) {
  uint64_t differing = 0;
  unsigned evidence = 0;
  VECTOR_EACH (walk, aligner->walks) {
    unsigned at[] = {walk->at[LEFT], walk->at[RIGHT]};
    bool here = !walk->finished && VECTOR_LAST(walk->nodes) == node;
    for (int round = 0; here && round < 2 * MAX_PASSES; round++) {
      if (!stride(walk, strides, at) || has_ended(walk, LEFT, at[LEFT]) ||
          has_ended(walk, RIGHT, at[RIGHT]))
        break;
      evidence += round == 0;
      for (unsigned i = 0; i < aligner->shared.count; i++) {
        const Term *value = walk->stops[LEFT].items[at[LEFT]].values[i];
        if (!value || value != walk->stops[RIGHT].items[at[RIGHT]].values[i])
          differing |= (uint64_t)1 << i;
      }
      here = node_at(aligner, walk, at) == node;
      *returns |= here;
    }
  }
  int weight = 0;
  for (unsigned i = 0; i < aligner->shared.count; i++)
    weight += differing >> i & 1 ? 0 : aligner->weights[i];
  return evidence < ENOUGH_EVIDENCE ? -1 : weight;
}

/* Among equals, short strides are better, unless they leave one side to loop alone. */
static void choose_strides(Aligner *aligner, Node *node) {
  int best = 0;
  for (unsigned total = 1; total <= MAX_STRIDE + 2; total++)
    for (unsigned left = 0; left <= total; left++) {
      unsigned strides[] = {left, total - left};
      bool alone = left == 0 || left == total;
      if (left > MAX_STRIDE || total - left > MAX_STRIDE || (alone && total > 1))
        continue;
      bool returns = false;
      int weight = agreement(aligner, node, strides, &returns);
      int score = 2 * weight - (alone && returns);
      if (score > best) {
        best = score;
        node->strides[LEFT] = strides[LEFT];
        node->strides[RIGHT] = strides[RIGHT];
      }
    }
}

static void visit(Aligner *aligner, Walk *walk) {
  Node *node = node_at(aligner, walk, walk->at);
  unsigned earlier = 0;
  VECTOR_EACH (other, walk->nodes)
    earlier += *other == node;
  VECTOR_PUSH(walk->nodes, node);
  /* The first visits, and ever fewer of the later ones. */
  if (earlier >= MAX_VISITS_PER_RUN && hash_mix(walk->sample->seed, earlier) % earlier > 2)
    return;
  Visit visit = {.sample = walk->sample};
  for (int side = LEFT; side < SIDES; side++) {
    visit.sides[side] = walk->stops[side].items[walk->at[side]].configuration;
    node->alone |= has_ended(walk, side, walk->at[side]);
    node->lateness += (double)walk->at[side] / walk->stops[side].count;
  }
  VECTOR_PUSH(node->visits, visit);
}

static void walk_on(Aligner *aligner, Walk *walk) {
  while (!walk->finished && VECTOR_LAST(walk->nodes)->decided) {
    unsigned at[] = {walk->at[LEFT], walk->at[RIGHT]};
    walk->finished =
        !stride(walk, VECTOR_LAST(walk->nodes)->strides, walk->at) ||
        (at[LEFT] == walk->at[LEFT] && at[RIGHT] == walk->at[RIGHT]) ||
        (has_ended(walk, LEFT, walk->at[LEFT]) && has_ended(walk, RIGHT, walk->at[RIGHT]));
    if (!walk->finished)
      visit(aligner, walk);
  }
}

/* The node at which most walks wait. */
static Node *busiest(Aligner *aligner) {
  Node *found = NULL;
  unsigned most = 0;
  unsigned *waiting = xcalloc(aligner->product->nodes.count + 1, sizeof *waiting);
  VECTOR_EACH (walk, aligner->walks)
    if (!walk->finished && ++waiting[VECTOR_LAST(walk->nodes)->number] > most) {
      found = VECTOR_LAST(walk->nodes);
      most = waiting[found->number];
    }
  free(waiting);
  return found;
}

/* The most visited node that some walk passes too often between two cuts. */
static Node *next_cut(Aligner *aligner) {
  Node *found = NULL;
  VECTOR_EACH (walk, aligner->walks)
    for (unsigned i = 0; i < walk->nodes.count; i++) {
      Node *node = walk->nodes.items[i];
      unsigned passes = 0;
      for (unsigned j = i; j < walk->nodes.count && !walk->nodes.items[j]->cut; j++)
        passes += walk->nodes.items[j] == node;
      if (passes > MAX_PASSES && (!found || node->visits.count > found->visits.count))
        found = node;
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
    read_slots(&aligner, i);
  for (Node *node = NULL; (node = busiest(&aligner));) {
    if (!lockstep)
      choose_strides(&aligner, node);
    node->decided = true;
    node->alone |= !node->strides[LEFT] || !node->strides[RIGHT];
    VECTOR_EACH (walk, aligner.walks)
      walk_on(&aligner, walk);
  }
  for (Node *node = NULL; (node = next_cut(&aligner));)
    node->cut = true;
  VECTOR_EACH (walk, aligner.walks) {
    VECTOR_FREE(walk->stops[LEFT]);
    VECTOR_FREE(walk->stops[RIGHT]);
    VECTOR_FREE(walk->nodes);
  }
  VECTOR_FREE(aligner.walks);
  VECTOR_FREE(aligner.shared);
}
