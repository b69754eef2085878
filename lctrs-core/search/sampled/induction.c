/* Steps both sides symbolically from the claim and from each snapshot, and weakens the snapshots at
   which they arrive. Base cases are left to the kernel. */
#include "lctrs-core/search/sampled/product.h"

#include "lctrs-core/entail/nonlinear.h"
#include "lctrs-core/theory/theory.h"

/* Steps of one side between two rounds, and of all; for an effort of 1. */
enum { MAX_SEGMENT = 1000, MAX_STEPS = 300000 };
enum { NARROW = 8, MAX_WEAKENINGS = 150, MAX_CUTS = 24 };

typedef struct {
  Product *product;
  Node *source;
  Stepper steppers[SIDES];
  VECTOR(Node *) passed; /* The nodes with no circularity on the way from the source. */
  unsigned weakenings;
  bool failed;
} Inductor;

/* Appends where a side is after so many rounds. False past a limit. */
static bool advance(Product *product, Stepper *stepper, int side, Position from, unsigned rounds,
                    PositionVector *reached) {
  if (rounds == 0 || from.ended) {
    VECTOR_PUSH(*reached, from);
    return true;
  }
  unsigned effort = product->query->effort;
  PositionVector work = {0};
  MoveVector moves = {0};
  bool within = true;
  VECTOR_PUSH(work, from);
  while (within && work.count > 0) {
    Position position = work.items[--work.count];
    stepper->lazy = work.count + reached->count < NARROW;
    moves.count = 0;
    Term *stuck = stepper_successors(stepper, position.configuration, position.constraint, &moves);
    within = stuck && position.steps - from.steps < MAX_SEGMENT * effort &&
             ++product->steps < (uint64_t)MAX_STEPS * effort;
    if (within && stuck != product->terms->no)
      VECTOR_PUSH(*reached, {position.configuration, stuck, position.steps, true});
    VECTOR_EACH (move, moves) {
      Position next = {move->configuration, move->constraint, position.steps + 1, false};
      if (!shapes_starts_round(product, side, next.configuration))
        VECTOR_PUSH(work, next);
      else
        within = within && advance(product, stepper, side, next, rounds - 1, reached);
    }
  }
  VECTOR_FREE(work);
  VECTOR_FREE(moves);
  return within;
}

PositionVector induction_look_ahead(Product *product, int side, Term *from, unsigned rounds) {
  Stepper stepper = stepper_new(product->solver, product->query->languages[side], "ahead");
  PositionVector reached = {0};
  advance(product, &stepper, side, (Position){from, product->terms->yes, 0, false}, rounds,
          &reached);
  stepper_free(&stepper);
  return reached;
}

/* What was shown of the node's old snapshot no longer counts. */
static void start_over(Inductor *inductor, Node *node, Term *const *sides) {
  Product *product = inductor->product;
  unsigned cuts = 0;
  node->cut = true;
  VECTOR_EACH (other, product->nodes) {
    (*other)->dirty = (*other)->cut || (*other)->number == 0;
    cuts += (*other)->cut;
  }
  VECTOR_EACH (visit, node->visits)
    inductor->failed |= !snapshot_widen(product, node, visit->sides);
  inductor->failed |= cuts > MAX_CUTS || (sides && !snapshot_widen(product, node, sides));
  if (!inductor->failed)
    snapshot_guess(product, node);
}

static bool fits(Terms *terms, const Snapshot *snapshot, Table *values, Term *const *sides) {
  return rewrite_substitute(terms, snapshot->sides[LEFT], values) == sides[LEFT] &&
         rewrite_substitute(terms, snapshot->sides[RIGHT], values) == sides[RIGHT];
}

static void arrive(Inductor *inductor, Node *node, Term *const *sides, Term *constraint) {
  Product *product = inductor->product;
  Terms *terms = product->terms;
  Snapshot *snapshot = &node->snapshot;
  Table values = snapshot_values(terms, snapshot, sides);
  unsigned slots = snapshot->slots.count;
  if (!fits(terms, snapshot, &values, sides) && stepper_feasible(product->solver, constraint)) {
    inductor->failed |= !snapshot_widen(product, node, sides);
    if (snapshot->slots.count > slots)
      start_over(inductor, node, sides);
  }
  while (snapshot->slots.count == slots && !inductor->failed) {
    Term *kept = rewrite_substitute(terms, snapshot->claim, &values);
    SmtAnswer answer =
        lemmas_check(product->solver, logic_and(terms, constraint, logic_not(terms, kept)), true);
    if (answer == SMT_UNSATISFIABLE)
      break;
    node->dirty = true;
    inductor->failed = answer == SMT_UNDECIDED ||
                       ++inductor->weakenings > MAX_WEAKENINGS * product->query->effort ||
                       !snapshot_weaken(product, snapshot, &values);
  }
  table_free(&values);
}

static bool goes_on(const Inductor *inductor) {
  return !inductor->failed && !inductor->source->dirty;
}

static void leave(Inductor *inductor, const Node *node, const Position *from);

static void reach(Inductor *inductor, const Position *at) {
  Product *product = inductor->product;
  Term *sides[] = {at[LEFT].configuration, at[RIGHT].configuration};
  Term *moved[SIDES];
  for (int side = LEFT; side < SIDES; side++) {
    product->longest = at[side].steps > product->longest ? at[side].steps : product->longest;
    moved[side] = at[side].steps || inductor->source->number ? sides[side] : NULL;
  }
  if (at[LEFT].ended && at[RIGHT].ended)
    return;
  Node *node = product_node(product, moved);
  unsigned passes = 0;
  VECTOR_EACH (other, inductor->passed)
    passes += *other == node;
  if (node->cut) {
    arrive(inductor, node, sides, at[RIGHT].constraint);
  } else if (!stepper_feasible(product->solver, at[RIGHT].constraint)) {
    return;
  } else if (passes == MAX_PASSES) {
    start_over(inductor, node, sides);
  } else {
    VECTOR_PUSH(inductor->passed, node);
    leave(inductor, node, at);
    inductor->passed.count--;
  }
}

/* A side that would wait goes on once the other has ended. */
static PositionVector stride(Inductor *inductor, const Node *node, const Position *from, int side,
                             Term *constraint) {
  PositionVector reached = {0};
  Position start = from[side];
  start.constraint = constraint;
  unsigned rounds = node->strides[side] ? node->strides[side] : from[!side].ended;
  inductor->failed |=
      !advance(inductor->product, &inductor->steppers[side], side, start, rounds, &reached);
  return reached;
}

/* The right position has the constraint of both. */
static void leave(Inductor *inductor, const Node *node, const Position *from) {
  PositionVector lefts = stride(inductor, node, from, LEFT, from[RIGHT].constraint);
  unsigned choices = inductor->steppers[RIGHT].derivative.fresh_count;
  for (unsigned i = 0; i < lefts.count && goes_on(inductor); i++) {
    inductor->steppers[RIGHT].derivative.fresh_count = choices;
    PositionVector rights = stride(inductor, node, from, RIGHT, lefts.items[i].constraint);
    for (unsigned j = 0; j < rights.count && goes_on(inductor); j++)
      reach(inductor, (Position[]){lefts.items[i], rights.items[j]});
    VECTOR_FREE(rights);
  }
  VECTOR_FREE(lefts);
}

static void step_from(Inductor *inductor, Node *node) {
  Product *product = inductor->product;
  const Goal *goal = node->number ? &node->snapshot.formula : product->query->goals.items;
  Position from[SIDES];
  /* With one name for both, the right side makes the left side's choices. */
  for (int side = LEFT; side < SIDES; side++) {
    inductor->steppers[side] =
        stepper_new(product->solver, product->query->languages[side], "both");
    from[side] = (Position){goal->sides[side], goal->constraint, 0, false};
  }
  inductor->source = node;
  node->dirty = false;
  if (goal->constraint != product->terms->no)
    leave(inductor, node, from);
  for (int side = LEFT; side < SIDES; side++)
    stepper_free(&inductor->steppers[side]);
}

bool induction_settle(Product *product) {
  Inductor inductor = {.product = product};
  product->nodes.items[0]->dirty = true;
  for (unsigned i = 0; i < product->nodes.count && !inductor.failed; i++)
    if (product->nodes.items[i]->cut)
      start_over(&inductor, product->nodes.items[i], NULL);
  for (unsigned i = 0; i < product->nodes.count && !inductor.failed; i++)
    if (product->nodes.items[i]->dirty) {
      step_from(&inductor, product->nodes.items[i]);
      i = (unsigned)-1;
    }
  VECTOR_FREE(inductor.passed);
  return !inductor.failed && !terms_failed(product->terms);
}
