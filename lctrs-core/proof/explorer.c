#include "lctrs-core/proof/explorer.h"

#include "lctrs-core/theory/theory.h"

/* A step costs more after many branches. */
enum { DEPTH_PER_STEP = 128 };
enum { PASSAGE_STEPS = 2 };

static bool failed(Executor *executor) {
  if (!executor->failure && terms_failed(executor->terms))
    executor->failure = executor->terms->failure;
  return executor->failure != NULL;
}

static Term *simplified(Executor *executor, Term *term) {
  return executor->simplify ? executor->simplify(executor, term) : term;
}

static Term *labelled(void *context, Term *label, Term *value) {
  Executor *executor = context;
  return executor->label(executor, label, simplified(executor, value));
}

/* The condition under which no rule applies. */
static Term *stuck_condition(Executor *executor) {
  Terms *terms = executor->terms;
  Term *stuck = terms->yes;
  VECTOR_EACH (successor, executor->derivative.successors) {
    for (const Successor *other = executor->derivative.successors.items; other < successor; other++)
      if (logic_and(terms, other->condition, successor->condition) != terms->no)
        executor->failure = "two rules may apply at once";
    stuck = logic_and(terms, stuck, logic_not(terms, successor->condition));
  }
  if (executor->derivative.fresh_count)
    executor->failure = "a rule has a free variable";
  if (executor->derivative.blocker)
    executor->failure = "unification is incomplete";
  return stuck;
}

static void step(Executor *executor, State state, StateVector *work) {
  Terms *terms = executor->terms;
  Derivative *derivative = &executor->derivative;
  const Path *stuck = path_extend(terms, state.path, stuck_condition(executor));
  if (stuck)
    VECTOR_PUSH(executor->leaves, {state.configuration, stuck, state.scope});
  VECTOR_EACH (successor, derivative->successors) {
    State next = {successor->configuration,
                  path_extend(terms, state.path, simplified(executor, successor->condition)),
                  state.scope};
    if (!next.path)
      continue;
    for (unsigned i = successor->first_requirement;
         executor->require && i < successor->end_requirement; i++) {
      Requirement requirement = derivative->requirements.items[i];
      requirement.condition = simplified(executor, requirement.condition);
      executor->require(executor, &next, requirement);
    }
    next.configuration = simplified(executor, next.configuration);
    VECTOR_PUSH(*work, next);
  }
}

/* Runs until every branch is at a point or is a leaf. */
static void run(Executor *executor, State start, bool at_point) {
  StateVector work = {0};
  if (start.path)
    VECTOR_PUSH(work, start);
  for (; work.count > 0 && !failed(executor); at_point = false) {
    State state = executor->current = work.items[--work.count];
    derivative_compute(executor->terms, &executor->derivative, state.configuration, !at_point);
    executor->steps += 1 + state.path->depth / DEPTH_PER_STEP;
    if (executor->steps > executor->step_limit)
      executor->failure = "step budget";
    else if (executor->derivative.point)
      VECTOR_PUSH(executor->pending, {executor->derivative.point, state});
    else if (!failed(executor))
      step(executor, state, &work);
  }
  VECTOR_FREE(work);
}

/* Removes the states waiting at a point. The caller frees them. */
static StateVector take_all(Executor *executor, const Term *point) {
  StateVector states = {0};
  unsigned kept = executor->floor;
  for (unsigned i = kept; i < executor->pending.count; i++)
    if (executor->pending.items[i].point == point)
      VECTOR_PUSH(states, executor->pending.items[i].state);
    else
      executor->pending.items[kept++] = executor->pending.items[i];
  executor->pending.count = kept;
  return states;
}

static State merged(Executor *executor, Term *point, StateVector *states) {
  for (unsigned i = 0; executor->approach && states->count > 1 && i < states->count; i++)
    executor->approach(executor, point, &states->items[i]);
  State state =
      states->count ? path_merge(executor->terms, states->count, states->items) : (State){0};
  if (states->count && !state.configuration) {
    executor->failure = "states that meet at a point cannot be merged";
    state.path = NULL;
  }
  return state;
}

static State take(Executor *executor, Term *point) {
  StateVector states = take_all(executor, point);
  State state = merged(executor, point, &states);
  VECTOR_FREE(states);
  return state;
}

static State arrive(Executor *executor, Term *point) {
  State state = take(executor, point);
  if (state.path && executor->arrive)
    executor->arrive(executor, point, &state);
  return state;
}

bool order_contains(const Term *order, const Term *point) {
  for (; term_is_cons(order); order = order->args[1])
    if (order->args[0] == point || order_contains(order->args[0], point))
      return true;
  return false;
}

static void run_order(Executor *executor, const Term *order);

/* What earlier iterations have added to a map is of no use at the head, where it once was missing.
 */
static void forget_additions(Executor *executor, const Term *head, State *state) {
  const Term *first = table_get(&executor->firsts, head, NULL);
  Term *now = state->configuration;
  if (!first)
    table_put(&executor->firsts, head, NULL, now);
  if (!first || now->op != OP_CONSTRUCTOR || now->symbol != first->symbol)
    return;
  Terms *terms = executor->terms;
  Term *parts[now->arity + 1];
  for (unsigned i = 0; i < now->arity; i++) {
    bool are_maps = now->args[i]->op == OP_MAP && first->args[i]->op == OP_MAP;
    parts[i] = are_maps ? map_merge(terms, terms->yes, now->args[i], first->args[i]) : now->args[i];
  }
  state->configuration = term_construct(terms, now->symbol, parts);
}

static State arrive_at_loop(Executor *executor, const Term *loop) {
  StateVector waiting = {0};
  unsigned kept = executor->floor;
  for (unsigned i = kept; i < executor->pending.count; i++) {
    Arrival arrival = executor->pending.items[i];
    if (arrival.point == loop->args[0] && executor->waits &&
        executor->waits(executor, loop, &arrival.state))
      VECTOR_PUSH(waiting, arrival.state);
    else
      executor->pending.items[kept++] = arrival;
  }
  executor->pending.count = kept;
  State state = arrive(executor, loop->args[0]);
  VECTOR_EACH (other, waiting)
    VECTOR_PUSH(executor->pending, {loop->args[0], *other});
  VECTOR_FREE(waiting);
  if (state.path && executor->enter && executor->terms->forgetful)
    forget_additions(executor, loop->args[0], &state);
  return state;
}

static void run_loop(Executor *executor, const Term *loop) {
  Term *head = loop->args[0];
  State state = arrive_at_loop(executor, loop);
  if (state.path && executor->enter && executor->enter(executor, loop, &state)) {
    unsigned floor = executor->floor;
    executor->floor = executor->pending.count;
    run(executor, state, true);
    run_order(executor, loop->args[1]);
    State back = take(executor, head);
    executor->floor = floor;
    if (!failed(executor))
      executor->close(executor, loop, back);
    return;
  }
  for (unsigned iteration = 0; state.path && iteration < executor->bound && !failed(executor);
       iteration++) {
    run(executor, state, true);
    run_order(executor, loop->args[1]);
    state = arrive(executor, head);
  }
  if (state.path && !executor->truncate && !failed(executor)) {
    executor->failure = "a loop has no circularity";
    executor->unbounded = head;
  }
}

/* Whether a state at a point goes straight on to another. */
static bool passes_through(Executor *executor, Term *configuration) {
  Derivative *derivative = &executor->derivative;
  derivative->labelled = NULL;
  bool is_straight = true;
  for (unsigned steps = 0; is_straight; steps++) {
    derivative_compute(executor->terms, derivative, configuration, steps > 0);
    if (derivative->point)
      break;
    is_straight = steps < PASSAGE_STEPS && derivative->successors.count == 1 &&
                  !derivative->requirements.count;
    configuration = is_straight ? derivative->successors.items->configuration : NULL;
  }
  derivative->labelled = executor->label ? labelled : NULL;
  return is_straight;
}

/* States that only pass through are kept apart, so that how they are merged later does not depend
   on the ways that they took. But where the first side merged, so does the second. */
static bool keeps_apart(Executor *executor, const Term *point, Term *configuration) {
  if ((!executor->first || !table_get(&executor->first->merges, point, NULL)) &&
      passes_through(executor, configuration))
    return true;
  table_put(&executor->merges, point, NULL, point);
  return false;
}

static void run_point(Executor *executor, Term *point) {
  StateVector states = take_all(executor, point);
  if (states.count > 1 && !keeps_apart(executor, point, states.items->configuration)) {
    *states.items = merged(executor, point, &states);
    states.count = 1;
  }
  VECTOR_EACH (state, states) {
    if (states.count > 1 && executor->approach)
      executor->approach(executor, point, state);
    else if (state->path && executor->arrive)
      executor->arrive(executor, point, state);
    run(executor, *state, true);
  }
  VECTOR_FREE(states);
}

static void run_order(Executor *executor, const Term *order) {
  for (; term_is_cons(order) && executor->pending.count > executor->floor && !failed(executor);
       order = order->args[1])
    if (term_is_cons(order->args[0]))
      run_loop(executor, order->args[0]);
    else
      run_point(executor, order->args[0]);
}

bool executor_run(Executor *executor, State start, Term *order) {
  executor->derivative.language = executor->language;
  executor->derivative.labelled = executor->label ? labelled : NULL;
  executor->derivative.context = executor;
  run(executor, start, false);
  run_order(executor, order);
  if (!failed(executor) && executor->pending.count && !executor->truncate && !executor->lenient)
    executor->failure = "the order leaves out a point";
  return !failed(executor);
}

void executor_free(Executor *executor) {
  VECTOR_FREE(executor->leaves);
  VECTOR_FREE(executor->pending);
  table_free(&executor->firsts);
  table_free(&executor->merges);
  derivative_free(&executor->derivative);
}
