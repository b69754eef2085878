#include "lctrs-core/tactics/executor.h"

#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

/* The budget is tested between them. */
enum { STEPS_AT_ONCE = 64 };

static bool failed(Executor *executor) {
  if (!executor->failure && terms_failed(executor->terms))
    executor->failure = executor->terms->failure;
  return executor->failure != NULL;
}

void executor_apply(Executor *executor, const Theorem *next, State *state) {
  executor->apply(executor, next);
  state_update(state);
}

static Term *labelled(void *context, Term *label, Term *value) {
  Executor *executor = context;
  executor->current.configuration = executor->step.latest;
  return executor->label(executor, label, value);
}

/* Runs until every branch is at a point or is a leaf. */
static void run(Executor *executor, State start, bool at_point) {
  StateVector work = {0};
  if (start.path)
    VECTOR_PUSH(work, start);
  for (; work.count > 0 && !failed(executor); at_point = false) {
    State state = executor->current = work.items[--work.count];
    Step *step = &executor->step;
    step->stops_at_point = !at_point;
    const Theorem *next = rule_step(*executor->theorem, state.branch, step);
    executor->current.configuration = step->latest;
    executor->steps +=
        (uint64_t)(step->taken + !step->taken) * (1 + state.path->depth / BRANCHES_PER_STEP);
    if (executor->steps > executor->step_limit) {
      executor->failure = "step budget";
      break;
    }
    executor->apply(executor, next);
    if (step->point)
      VECTOR_PUSH(executor->pending, {step->point, state});
    VECTOR_EACH (successor, step->successors)
      VECTOR_PUSH(*((*successor)->is_terminal ? &executor->leaves : &work), state_of(*successor));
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
  if (states->count < 2)
    return states->count ? *states->items : (State){0};
  BranchVector branches = {0};
  VECTOR_EACH (state, *states)
    VECTOR_PUSH(branches, state->branch);
  State state = {0};
  executor_apply(executor, rule_merge(*executor->theorem, &branches, &state.branch), &state);
  VECTOR_FREE(branches);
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
  Term *less = term_construct(terms, now->symbol, parts);
  executor_apply(executor, rule_replace(*executor->theorem, &state->branch, less), state);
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
  if (state.path && executor->enter)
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
  Derivative *derivative = &executor->lookahead;
  bool is_straight = true;
  for (unsigned steps = 0; is_straight; steps++) {
    derivative_compute(executor->terms, derivative, configuration, steps > 0);
    if (derivative->point)
      break;
    is_straight = steps < PASSAGE_STEPS && derivative->successors.count == 1 &&
                  !derivative->requirements.count;
    configuration = is_straight ? derivative->successors.items->configuration : NULL;
  }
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

static void apply_alone(Executor *executor, const Theorem *next) {
  ItemVector claims = list_since(theorem_claims(next), theorem_claims(*executor->theorem), NULL);
  VECTOR_EACH (item, claims) {
    const Claim *claim = *item;
    if (executor->require)
      executor->require(executor, &(State){.path = claim->path},
                        (Requirement){claim->formula, claim->subject});
  }
  VECTOR_FREE(claims);
  LIST_EACH (Flaw, flaw, theorem_flaws(next))
    executor->failure = flaw->reason;
  *executor->theorem = next;
}

static bool run_alone(Executor *executor, Term *start, Term *order) {
  Goal goal = {{start, start}, .constraint = executor->terms->yes};
  Query query = {.kind = QUERY_REFINEMENT,
                 .languages = {executor->language, executor->language},
                 .goals = {&goal, 1, 1}};
  Solver none = {.terms = executor->terms};
  const Branch *branches[SIDES];
  const Theorem *theorem = theorem_start(&query, 0, &none, branches);
  executor->theorem = &theorem;
  executor->apply = apply_alone;
  bool is_complete = executor_run(executor, state_of(branches[LEFT]), order);
  executor->theorem = NULL;
  theorem_free(theorem);
  return is_complete;
}

bool executor_run(Executor *executor, State start, Term *order) {
  if (!executor->theorem)
    return run_alone(executor, start.configuration, order);
  executor->lookahead.language = executor->language;
  executor->step.propose = executor->label ? labelled : NULL;
  executor->step.context = executor;
  executor->step.most = STEPS_AT_ONCE;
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
  VECTOR_FREE(executor->step.successors);
  derivative_free(&executor->lookahead);
}
