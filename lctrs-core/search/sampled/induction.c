/* Steps both sides symbolically from the claim and from each conjecture, and weakens the
   conjectures at which they arrive. Base cases are left to the kernel. */
#include "lctrs-core/search/sampled/product.h"

#include "lctrs-core/entail/nonlinear.h"
#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

typedef struct {
  Product *product;
  Vertex *source;
  Stepper steppers[SIDES];
  VECTOR(Vertex *) passed; /* The vertices with no circularity on the way from the source. */
  unsigned weakenings;
  bool failed;
} Inductor;

/* Appends where a side is after so many iterations. False past a limit. */
static bool advance(Product *product, Stepper *stepper, int side, Position from,
                    unsigned iterations, PositionVector *reached) {
  if (iterations == 0 || from.ended) {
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
    stepper->lazy = work.count + reached->count < INDUCTION_NARROW;
    moves.count = 0;
    Term *stuck = stepper_successors(stepper, position.configuration, position.constraint, &moves);
    within = stuck && position.steps - from.steps < INDUCTION_SEGMENT * effort &&
             ++product->steps < (uint64_t)INDUCTION_STEPS * effort;
    if (within && stuck != product->terms->no)
      VECTOR_PUSH(*reached, {position.configuration, stuck, position.steps, true});
    VECTOR_EACH (move, moves) {
      Position next = {move->configuration, move->constraint, position.steps + 1, false};
      if (!shapes_starts_iteration(product, side, next.configuration))
        VECTOR_PUSH(work, next);
      else
        within = within && advance(product, stepper, side, next, iterations - 1, reached);
    }
  }
  VECTOR_FREE(work);
  VECTOR_FREE(moves);
  return within;
}

PositionVector induction_look_ahead(Product *product, int side, Term *from, unsigned iterations) {
  Stepper stepper = stepper_new(product->solver, product->query->languages[side], "ahead");
  PositionVector reached = {0};
  advance(product, &stepper, side, (Position){from, product->terms->yes, 0, false}, iterations,
          &reached);
  stepper_free(&stepper);
  return reached;
}

/* What was shown of the vertex's old conjecture no longer counts. */
static void start_over(Inductor *inductor, Vertex *vertex, Term *const *sides) {
  Product *product = inductor->product;
  unsigned cuts = 0;
  vertex->cut = true;
  VECTOR_EACH (other, product->vertices) {
    (*other)->dirty = (*other)->cut || (*other)->number == 0;
    cuts += (*other)->cut;
  }
  VECTOR_EACH (visit, vertex->visits)
    inductor->failed |= !conjecture_widen(product, vertex, visit->sides);
  inductor->failed |=
      cuts > INDUCTION_CUT_POINTS || (sides && !conjecture_widen(product, vertex, sides));
  if (!inductor->failed)
    conjecture_guess(product, vertex);
}

static bool fits(Terms *terms, const Conjecture *conjecture, Table *values, Term *const *sides) {
  return rewrite_substitute(terms, conjecture->sides[LEFT], values) == sides[LEFT] &&
         rewrite_substitute(terms, conjecture->sides[RIGHT], values) == sides[RIGHT];
}

static void arrive(Inductor *inductor, Vertex *vertex, Term *const *sides, Term *constraint) {
  Product *product = inductor->product;
  Terms *terms = product->terms;
  Conjecture *conjecture = &vertex->conjecture;
  Table values = conjecture_values(terms, conjecture, sides);
  unsigned positions = conjecture->positions.count;
  if (!fits(terms, conjecture, &values, sides) && stepper_feasible(product->solver, constraint)) {
    inductor->failed |= !conjecture_widen(product, vertex, sides);
    if (conjecture->positions.count > positions)
      start_over(inductor, vertex, sides);
  }
  while (conjecture->positions.count == positions && !inductor->failed) {
    Term *kept = rewrite_substitute(terms, conjecture->claim, &values);
    SmtAnswer answer = nonlinear_check(product->solver,
                                       logic_and(terms, constraint, logic_not(terms, kept)), true);
    if (answer == SMT_UNSATISFIABLE)
      break;
    vertex->dirty = true;
    inductor->failed = answer == SMT_UNDECIDED ||
                       ++inductor->weakenings > INDUCTION_WEAKENINGS * product->query->effort ||
                       !conjecture_weaken(product, conjecture, &values);
  }
  table_free(&values);
}

static bool goes_on(const Inductor *inductor) {
  return !inductor->failed && !inductor->source->dirty;
}

static void leave(Inductor *inductor, const Vertex *vertex, const Position *from);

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
  Vertex *vertex = product_vertex(product, moved);
  unsigned passes = 0;
  VECTOR_EACH (other, inductor->passed)
    passes += *other == vertex;
  if (vertex->cut) {
    arrive(inductor, vertex, sides, at[RIGHT].constraint);
  } else if (!stepper_feasible(product->solver, at[RIGHT].constraint)) {
    return;
  } else if (passes == PRODUCT_PASSES) {
    start_over(inductor, vertex, sides);
  } else {
    VECTOR_PUSH(inductor->passed, vertex);
    leave(inductor, vertex, at);
    inductor->passed.count--;
  }
}

/* A side that would wait goes on once the other has ended. */
static PositionVector unroll_factor(Inductor *inductor, const Vertex *vertex, const Position *from,
                                    int side, Term *constraint) {
  PositionVector reached = {0};
  Position start = from[side];
  start.constraint = constraint;
  unsigned iterations =
      vertex->unroll_factors[side] ? vertex->unroll_factors[side] : from[!side].ended;
  inductor->failed |=
      !advance(inductor->product, &inductor->steppers[side], side, start, iterations, &reached);
  return reached;
}

/* The right position has the constraint of both. */
static void leave(Inductor *inductor, const Vertex *vertex, const Position *from) {
  PositionVector lefts = unroll_factor(inductor, vertex, from, LEFT, from[RIGHT].constraint);
  unsigned choices = inductor->steppers[RIGHT].derivative.fresh_count;
  for (unsigned i = 0; i < lefts.count && goes_on(inductor); i++) {
    inductor->steppers[RIGHT].derivative.fresh_count = choices;
    PositionVector rights = unroll_factor(inductor, vertex, from, RIGHT, lefts.items[i].constraint);
    for (unsigned j = 0; j < rights.count && goes_on(inductor); j++)
      reach(inductor, (Position[]){lefts.items[i], rights.items[j]});
    VECTOR_FREE(rights);
  }
  VECTOR_FREE(lefts);
}

static void step_from(Inductor *inductor, Vertex *vertex) {
  Product *product = inductor->product;
  const Goal *goal = vertex->number ? &vertex->conjecture.formula : product->query->goals.items;
  Position from[SIDES];
  /* With one name for both, the right side makes the left side's choices. */
  for (int side = LEFT; side < SIDES; side++) {
    inductor->steppers[side] =
        stepper_new(product->solver, product->query->languages[side], "both");
    from[side] = (Position){goal->sides[side], goal->constraint, 0, false};
  }
  inductor->source = vertex;
  vertex->dirty = false;
  if (goal->constraint != product->terms->no)
    leave(inductor, vertex, from);
  for (int side = LEFT; side < SIDES; side++)
    stepper_free(&inductor->steppers[side]);
}

bool induction_weaken(Product *product) {
  Inductor inductor = {.product = product};
  product->vertices.items[0]->dirty = true;
  for (unsigned i = 0; i < product->vertices.count && !inductor.failed; i++)
    if (product->vertices.items[i]->cut)
      start_over(&inductor, product->vertices.items[i], NULL);
  for (unsigned i = 0; i < product->vertices.count && !inductor.failed; i++)
    if (product->vertices.items[i]->dirty) {
      step_from(&inductor, product->vertices.items[i]);
      i = (unsigned)-1;
    }
  VECTOR_FREE(inductor.passed);
  return !inductor.failed && !terms_failed(product->terms);
}
