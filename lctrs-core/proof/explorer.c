#include "lctrs-core/proof/explorer.h"

#include "lctrs-core/theory/theory.h"

/* A step costs more after many branches. */
enum { DEPTH_PER_STEP = 128 };
enum { PASSAGE_STEPS = 2 };

static bool failed(Explorer *explorer) {
  if (!explorer->failure && terms_failed(explorer->terms))
    explorer->failure = explorer->terms->failure;
  return explorer->failure != NULL;
}

static Term *simplified(Explorer *explorer, Term *term) {
  return explorer->simplify ? explorer->simplify(explorer, term) : term;
}

static Term *labelled(void *context, Term *label, Term *value) {
  Explorer *explorer = context;
  return explorer->label(explorer, label, simplified(explorer, value));
}

/* The condition under which no rule applies. */
static Term *stuck_condition(Explorer *explorer) {
  Terms *terms = explorer->terms;
  Term *stuck = terms->yes;
  VECTOR_EACH (successor, explorer->derivative.successors) {
    for (const Successor *other = explorer->derivative.successors.items; other < successor; other++)
      if (logic_and(terms, other->condition, successor->condition) != terms->no)
        explorer->failure = "two rules may apply at once";
    stuck = logic_and(terms, stuck, logic_not(terms, successor->condition));
  }
  if (explorer->derivative.fresh_count)
    explorer->failure = "a rule has a free variable";
  if (explorer->derivative.blocker)
    explorer->failure = "unification is incomplete";
  return stuck;
}

static void step(Explorer *explorer, State state, StateVector *work) {
  Terms *terms = explorer->terms;
  Derivative *derivative = &explorer->derivative;
  const Path *stuck = path_extend(terms, state.path, stuck_condition(explorer));
  if (stuck)
    VECTOR_PUSH(explorer->leaves, {state.configuration, stuck, state.scope});
  VECTOR_EACH (successor, derivative->successors) {
    State next = {successor->configuration,
                  path_extend(terms, state.path, simplified(explorer, successor->condition)),
                  state.scope};
    if (!next.path)
      continue;
    for (unsigned i = successor->first_requirement;
         explorer->require && i < successor->end_requirement; i++) {
      Requirement requirement = derivative->requirements.items[i];
      requirement.condition = simplified(explorer, requirement.condition);
      explorer->require(explorer, &next, requirement);
    }
    next.configuration = simplified(explorer, next.configuration);
    VECTOR_PUSH(*work, next);
  }
}

/* Runs until every branch is at a point or is a leaf. */
static void run(Explorer *explorer, State start, bool at_point) {
  StateVector work = {0};
  if (start.path)
    VECTOR_PUSH(work, start);
  for (; work.count > 0 && !failed(explorer); at_point = false) {
    State state = explorer->current = work.items[--work.count];
    derivative_compute(explorer->terms, &explorer->derivative, state.configuration, !at_point);
    explorer->steps += 1 + state.path->depth / DEPTH_PER_STEP;
    if (explorer->steps > explorer->step_limit)
      explorer->failure = "step budget";
    else if (explorer->derivative.point)
      VECTOR_PUSH(explorer->pending, {explorer->derivative.point, state});
    else if (!failed(explorer))
      step(explorer, state, &work);
  }
  VECTOR_FREE(work);
}

/* Removes the states waiting at a point. The caller frees them. */
static StateVector take_all(Explorer *explorer, const Term *point) {
  StateVector states = {0};
  unsigned kept = explorer->floor;
  for (unsigned i = kept; i < explorer->pending.count; i++)
    if (explorer->pending.items[i].point == point)
      VECTOR_PUSH(states, explorer->pending.items[i].state);
    else
      explorer->pending.items[kept++] = explorer->pending.items[i];
  explorer->pending.count = kept;
  return states;
}

static State merged(Explorer *explorer, Term *point, StateVector *states) {
  for (unsigned i = 0; explorer->approach && states->count > 1 && i < states->count; i++)
    explorer->approach(explorer, point, &states->items[i]);
  State state =
      states->count ? path_merge(explorer->terms, states->count, states->items) : (State){0};
  if (states->count && !state.configuration) {
    explorer->failure = "states that meet at a point cannot be merged";
    state.path = NULL;
  }
  return state;
}

static State take(Explorer *explorer, Term *point) {
  StateVector states = take_all(explorer, point);
  State state = merged(explorer, point, &states);
  VECTOR_FREE(states);
  return state;
}

static State arrive(Explorer *explorer, Term *point) {
  State state = take(explorer, point);
  if (state.path && explorer->arrive)
    explorer->arrive(explorer, point, &state);
  return state;
}

bool order_contains(const Term *order, const Term *point) {
  for (; term_is_cons(order); order = order->args[1])
    if (order->args[0] == point || order_contains(order->args[0], point))
      return true;
  return false;
}

static void run_order(Explorer *explorer, const Term *order);

/* What earlier rounds have added to a map is of no use at the head, where it once was missing. */
static void forget_additions(Explorer *explorer, const Term *head, State *state) {
  const Term *first = table_get(&explorer->firsts, head, NULL);
  Term *now = state->configuration;
  if (!first)
    table_put(&explorer->firsts, head, NULL, now);
  if (!first || now->op != OP_CONSTRUCTOR || now->symbol != first->symbol)
    return;
  Terms *terms = explorer->terms;
  Term *parts[now->arity + 1];
  for (unsigned i = 0; i < now->arity; i++) {
    bool are_maps = now->args[i]->op == OP_MAP && first->args[i]->op == OP_MAP;
    parts[i] = are_maps ? map_merge(terms, terms->yes, now->args[i], first->args[i]) : now->args[i];
  }
  state->configuration = term_construct(terms, now->symbol, parts);
}

static State arrive_at_loop(Explorer *explorer, const Term *loop) {
  StateVector waiting = {0};
  unsigned kept = explorer->floor;
  for (unsigned i = kept; i < explorer->pending.count; i++) {
    Arrival arrival = explorer->pending.items[i];
    if (arrival.point == loop->args[0] && explorer->waits &&
        explorer->waits(explorer, loop, &arrival.state))
      VECTOR_PUSH(waiting, arrival.state);
    else
      explorer->pending.items[kept++] = arrival;
  }
  explorer->pending.count = kept;
  State state = arrive(explorer, loop->args[0]);
  VECTOR_EACH (other, waiting)
    VECTOR_PUSH(explorer->pending, {loop->args[0], *other});
  VECTOR_FREE(waiting);
  if (state.path && explorer->enter && explorer->terms->forgetful)
    forget_additions(explorer, loop->args[0], &state);
  return state;
}

static void run_loop(Explorer *explorer, const Term *loop) {
  Term *head = loop->args[0];
  State state = arrive_at_loop(explorer, loop);
  if (state.path && explorer->enter && explorer->enter(explorer, loop, &state)) {
    unsigned floor = explorer->floor;
    explorer->floor = explorer->pending.count;
    run(explorer, state, true);
    run_order(explorer, loop->args[1]);
    State back = take(explorer, head);
    explorer->floor = floor;
    if (!failed(explorer))
      explorer->close(explorer, loop, back);
    return;
  }
  for (unsigned round = 0; state.path && round < explorer->bound && !failed(explorer); round++) {
    run(explorer, state, true);
    run_order(explorer, loop->args[1]);
    state = arrive(explorer, head);
  }
  if (state.path && !explorer->truncate && !failed(explorer)) {
    explorer->failure = "a loop has no circularity";
    explorer->unbounded = head;
  }
}

/* Whether a state at a point goes straight on to another. */
static bool passes_through(Explorer *explorer, Term *configuration) {
  Derivative *derivative = &explorer->derivative;
  derivative->labelled = NULL;
  bool is_straight = true;
  for (unsigned steps = 0; is_straight; steps++) {
    derivative_compute(explorer->terms, derivative, configuration, steps > 0);
    if (derivative->point)
      break;
    is_straight = steps < PASSAGE_STEPS && derivative->successors.count == 1 &&
                  !derivative->requirements.count;
    configuration = is_straight ? derivative->successors.items->configuration : NULL;
  }
  derivative->labelled = explorer->label ? labelled : NULL;
  return is_straight;
}

/* States that only pass through are kept apart, so that how they are merged later does not depend
   on the ways that they took. But where the first side merged, so does the second. */
static bool keeps_apart(Explorer *explorer, const Term *point, Term *configuration) {
  if ((!explorer->first || !table_get(&explorer->first->merges, point, NULL)) &&
      passes_through(explorer, configuration))
    return true;
  table_put(&explorer->merges, point, NULL, point);
  return false;
}

static void run_point(Explorer *explorer, Term *point) {
  StateVector states = take_all(explorer, point);
  if (states.count > 1 && !keeps_apart(explorer, point, states.items->configuration)) {
    *states.items = merged(explorer, point, &states);
    states.count = 1;
  }
  VECTOR_EACH (state, states) {
    if (states.count > 1 && explorer->approach)
      explorer->approach(explorer, point, state);
    else if (state->path && explorer->arrive)
      explorer->arrive(explorer, point, state);
    run(explorer, *state, true);
  }
  VECTOR_FREE(states);
}

static void run_order(Explorer *explorer, const Term *order) {
  for (; term_is_cons(order) && explorer->pending.count > explorer->floor && !failed(explorer);
       order = order->args[1])
    if (term_is_cons(order->args[0]))
      run_loop(explorer, order->args[0]);
    else
      run_point(explorer, order->args[0]);
}

bool explorer_run(Explorer *explorer, State start, Term *order) {
  explorer->derivative.language = explorer->language;
  explorer->derivative.labelled = explorer->label ? labelled : NULL;
  explorer->derivative.context = explorer;
  run(explorer, start, false);
  run_order(explorer, order);
  if (!failed(explorer) && explorer->pending.count && !explorer->truncate && !explorer->lenient)
    explorer->failure = "the order leaves out a point";
  return !failed(explorer);
}

void explorer_free(Explorer *explorer) {
  VECTOR_FREE(explorer->leaves);
  VECTOR_FREE(explorer->pending);
  table_free(&explorer->firsts);
  table_free(&explorer->merges);
  derivative_free(&explorer->derivative);
}
