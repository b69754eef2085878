/* Circ for a refinement. A loop's circularity must hold when the two sides first reach its heads,
   and again after each iteration. Facts that rest on it are unusable until the first is shown. */
#include "lctrs-core/proof/refinement.h"

#include "lctrs-core/rewrite/position.h"
#include "lctrs-core/theory/memory.h"

static Term *position_like(Refinement *refinement, Term *configuration, const Binding *binding) {
  Term *value = position_get(configuration, binding->position);
  if (value && term_same_sort(value, binding->value) && sort_is_builtin(value->sort))
    return value;
  refinement_fail(refinement, "a loop names a slot that is missing or has another sort",
                  binding->position);
  return binding->value;
}

static void build_head(Refinement *refinement, CutPoint *cut, int side) {
  Terms *terms = refinement->terms;
  Term *head = cut->entries[side].configuration;
  VECTOR_EACH (entry, cut->loop->entries)
    if (entry->side == side) {
      VECTOR_PUSH(refinement->bindings, entry->value);
      VECTOR_PUSH(refinement->bindings, position_like(refinement, head, entry));
    }
  Table mapping = cut_entry_values(refinement);
  VECTOR_EACH (binding, cut->loop->bindings) {
    if (binding->side != side)
      continue;
    cut_check_scope(refinement, cut, binding->value, true);
    position_like(refinement, head, binding);
    if (!refinement->failure)
      head = position_set(terms, head, binding->position,
                          rewrite_substitute(terms, binding->value, &mapping));
  }
  cut->heads[side] = head;
  table_free(&mapping);
}

Table cut_witnesses(Refinement *refinement, const CutPoint *cut, const State *states) {
  Table mapping = cut_entry_values(refinement);
  Term *counter = cut->loop->counter;
  if (counter)
    table_put(&mapping, counter, NULL,
              states == cut->entries ? term_number(refinement->terms, counter->width, 0)
                                     : linear_offset(refinement->terms, counter, 1));
  VECTOR_EACH (binding, cut->loop->bindings) {
    Term *variable = table_get(&refinement->owners, binding, NULL);
    if (variable && states[binding->side].configuration)
      table_put(&mapping, variable, NULL,
                position_like(refinement, states[binding->side].configuration, binding));
  }
  return mapping;
}

/* Where a side's state is not plainly what the loop says. The caller frees them. */
static DifferenceVector deviations(Terms *terms, const CutPoint *cut, int side, const State *states,
                                   Table *mapping) {
  Term *expected = cut->entries[side].configuration;
  VECTOR_EACH (binding, cut->loop->bindings)
    if (binding->side == side)
      expected = position_set(terms, expected, binding->position,
                              rewrite_substitute(terms, binding->value, mapping));
  return position_differences(terms, expected, states[side].configuration);
}

bool cut_left_is_plain(Refinement *refinement, const CutPoint *cut, const State *states) {
  Table mapping = cut_witnesses(refinement, cut, states);
  DifferenceVector differences = deviations(refinement->terms, cut, LEFT, states, &mapping);
  bool is_plain = differences.count == 0;
  VECTOR_FREE(differences);
  table_free(&mapping);
  return is_plain;
}

static void check_side(Refinement *refinement, const CutPoint *cut, int side, const State *states,
                       Table *mapping) {
  Terms *terms = refinement->terms;
  DifferenceVector differences = deviations(terms, cut, side, states, mapping);
  VECTOR_EACH (difference, differences) {
    Term *wanted = difference->a;
    Term *actual = difference->b;
    if (!actual || !refinement_holds(refinement, states[LEFT].path,
                                     side == LEFT ? refinement_covers(terms, actual, wanted)
                                                  : refinement_covers(terms, wanted, actual)))
      VECTOR_PUSH(refinement->failed_candidates,
                  {(unsigned)(cut - refinement->cuts), side, .position = difference->position});
  }
  VECTOR_FREE(differences);
}

/* Unless the counter wraps around, it can be widened before it is increased. */
static void widen_next(Refinement *refinement, const CutPoint *cut, Table *mapping) {
  Terms *terms = refinement->terms;
  Term *counter = cut->loop->counter;
  if (!counter->width || counter->width >= 64)
    return;
  Term *wide = bits_zext(terms, counter, 64);
  Term *next = linear_offset(terms, wide, 1);
  Term *exact = logic_equal(terms, next, bits_zext(terms, linear_offset(terms, counter, 1), 64));
  if (context_entail(&refinement->facts, cut->backs[LEFT].path, exact, TRY_COARSELY))
    table_put(mapping, wide, NULL, next);
}

/* The states must be an instance of the circularity. */
static void check_instance(Refinement *refinement, const CutPoint *cut, const State *states) {
  Table mapping = cut_witnesses(refinement, cut, states);
  if (states == cut->backs && cut->loop->counter)
    widen_next(refinement, cut, &mapping);
  VECTOR_EACH (invariant, cut->loop->invariants)
    if (!refinement->failure &&
        !context_entail(&refinement->facts, states[LEFT].path,
                        rewrite_substitute(refinement->terms, *invariant, &mapping), TRY_WIDELY))
      VECTOR_PUSH(refinement->failed_candidates,
                  {(unsigned)(cut - refinement->cuts), .invariant = *invariant});
  for (int side = LEFT; side <= cut_is_paired(cut) && !refinement->failure; side++)
    check_side(refinement, cut, side, states, &mapping);
  table_free(&mapping);
}

static void establish(Refinement *refinement, CutPoint *cut) {
  const State *entry = &cut->entries[LEFT];
  Context *facts = &refinement->facts;
  VECTOR_EACH (invariant, cut->loop->invariants)
    cut_check_scope(refinement, cut, *invariant, true);
  check_instance(refinement, cut, cut->entries);
  unsigned now = facts->time;
  facts->time = 0;
  VECTOR_EACH (invariant, cut->loop->invariants)
    context_add(facts, entry->path, entry->scope | cut->self, cut_bind(refinement, *invariant));
  cut->established = true;
  facts->usable |= cut->self;
  lemmas_justify(refinement, cut);
  facts->time = now;
}

static bool implies(Refinement *refinement, const Path *path, const Path *other) {
  if (!path)
    return true;
  Term *goal = path_beyond(refinement->terms, other, path);
  if (refinement_holds(refinement, path, goal))
    return true;
  refinement_fail(refinement, "the loops may not run in lockstep", goal);
  return false;
}

static void enter_right(Refinement *refinement, CutPoint *cut, State *state) {
  const State *left = &cut->entries[LEFT];
  if (refinement->dry_run)
    return;
  if (left->scope & ~refinement->facts.usable)
    refinement_fail(refinement, "the loops come in a different order", NULL);
  if (refinement->failure || !implies(refinement, state->path, left->path) ||
      !implies(refinement, left->path, state->path))
    return;
  state->path = left->path;
  if (left->path) {
    establish(refinement, cut);
    cut_settle(refinement);
  }
}

/* Several loops may have one head. They are used in turn: this gives the first that is not entered
   yet, if `fresh` and there is one, and otherwise the last that is. */
static CutPoint *cut_at(const Executor *executor, const Term *loop, bool fresh) {
  const Refinement *refinement = executor->context;
  int side = refinement_side(executor);
  const Term *tag = term_is_cons(loop->args[1]) ? loop->args[1]->args[0] : NULL;
  CutPoint *last = NULL;
  for (CutPoint *cut = refinement->cuts; cut->loop; cut++)
    if (cut->loop->points[side] == loop->args[0] && (!cut->loop->tag || cut->loop->tag == tag)) {
      if (!cut->entries[side].configuration)
        return fresh ? cut : last;
      last = cut;
    }
  return last;
}

/* Leaving such a state out of the merge only keeps the terms small. */
bool cut_waits(Executor *executor, const Term *loop, const State *state) {
  Refinement *refinement = executor->context;
  const CutPoint *cut = cut_at(executor, loop, true);
  Term *when = cut ? cut->loop->when[refinement_side(executor)] : NULL;
  Context none = {.solver = refinement->solver, .effort = 1};
  bool waits =
      when && context_entail(&none, state->path,
                             logic_not(executor->terms, cut_bind(refinement, when)), TRY_GLANCE);
  context_free(&none);
  return waits;
}

bool cut_enter(Executor *executor, const Term *loop, State *state) {
  Refinement *refinement = executor->context;
  int side = refinement_side(executor);
  CutPoint *cut = cut_at(executor, loop, true);
  if (!cut)
    return false;
  if (cut->entries[side].configuration)
    refinement_fail(refinement, "a loop is entered twice", loop->args[0]);
  if (cut > refinement->cuts && (cut[-1].loop->whiles[LEFT] || cut[-1].loop->whiles[RIGHT]))
    handovers_apply_tests(executor->terms, cut - 1, side, state);
  cut->entries[side] = *state;
  cut->arrivals[side] = state->path;
  handovers_restrict(executor, cut, state, cut->loop->when[side], false);
  cut->exits[side] = executor->pending.count;
  cut->first_path[side] = refinement->paths[side].count;
  cut->entries[side] = *state;
  if (state->path && cut->entries[LEFT].path)
    build_head(refinement, cut, side);
  if (side == RIGHT) {
    enter_right(refinement, cut, state);
  } else if (state->path) {
    for (CutPoint *outer = refinement->cuts; outer->loop; outer++)
      outer->nested |= outer->self & refinement->inside ? cut->self : 0;
    state->scope |= cut->self;
    lemmas_prepare(refinement, cut);
  }
  refinement->inside |= cut->self;
  lemmas_update(refinement, executor);
  state->configuration = cut->heads[side];
  state->path = cut->heads[side] ? state->path : NULL;
  executor->failure = refinement->failure;
  return true;
}

void cut_close(Executor *executor, const Term *loop, State back) {
  Refinement *refinement = executor->context;
  int side = refinement_side(executor);
  CutPoint *cut = cut_at(executor, loop, false);
  if (cut->has_returned[side]) /* The order has this head within its own loop. */
    refinement_fail(refinement, "a loop is entered twice", loop->args[0]);
  cut->has_returned[side] = true;
  cut->end_path[side] = refinement->paths[side].count;
  handovers_restrict(executor, cut, &back, cut->loop->whiles[side], true);
  cut->backs[side] = back;
  refinement->inside &= ~cut->self;
  lemmas_update(refinement, executor);
  if (side == LEFT && !refinement->dry_run && !refinement->failure)
    iterations_bound_last(refinement, cut);
  if (side == RIGHT && !refinement->dry_run) {
    align_exits(refinement, cut);
    if (implies(refinement, cut->backs[LEFT].path, back.path) && cut->backs[LEFT].path &&
        back.path) {
      check_instance(refinement, cut, cut->backs);
      histories_name(refinement, cut);
    }
    cut->closed = true;
  }
  lemmas_leave(refinement, cut, side);
  executor->failure = refinement->failure;
}

static bool decreases(Refinement *refinement, const CutPoint *cut, Term *measure) {
  Terms *terms = refinement->terms;
  Table now = cut_entry_values(refinement);
  Table next = cut_witnesses(refinement, cut, cut->backs);
  cut_check_scope(refinement, cut, measure, true);
  Term *before = rewrite_substitute(terms, measure, &now);
  Term *after = rewrite_substitute(terms, measure, &next);
  table_free(&now);
  table_free(&next);
  if (refinement->failure || terms_failed(terms) ||
      (!measure->width && measure->sort->kind != SORT_INT))
    return false;
  Term *goal = measure->width ? compare_less(terms, OP_ULT, after, before)
                              : logic_and(terms, compare_less(terms, OP_LESS, after, before),
                                          compare_less(terms, OP_LESS, term_int(terms, 0), before));
  return context_entail(&refinement->facts, cut->backs[LEFT].path, goal, TRY_WIDELY);
}

bool cut_ends(Refinement *refinement, const CutPoint *cut) {
  VECTOR_EACH (measure, cut->loop->measures)
    if (decreases(refinement, cut, *measure))
      return true;
  return false;
}

/* Once such a loop is known to end, its variables may stand for its last iteration. */
static void close_alone(Refinement *refinement, CutPoint *cut) {
  const State *back = &cut->backs[LEFT];
  Term *never = refinement->terms->no;
  cut->closed = true;
  if (!context_entail(&refinement->facts, back->path, never, TRY_WIDELY)) {
    check_instance(refinement, cut, cut->backs);
    histories_name(refinement, cut);
    refinement->termination_open |= !cut_ends(refinement, cut);
  }
  context_add(&refinement->facts, back->path, back->scope, never);
}

static bool settle_one(Refinement *refinement) {
  Scope closed = 0;
  for (const CutPoint *cut = refinement->cuts; cut->loop; cut++)
    closed |= cut->closed && !cut_is_paired(cut) ? cut->self : 0;
  for (CutPoint *cut = refinement->cuts; cut->loop; cut++) {
    const State *entry = &cut->entries[LEFT];
    if (cut_is_paired(cut) || !entry->path || cut->closed ||
        (entry->scope & ~refinement->facts.usable))
      continue;
    if (!cut->established)
      establish(refinement, cut);
    else if (!(cut->nested & ~closed))
      close_alone(refinement, cut);
    else
      continue;
    return true;
  }
  return false;
}

void cut_settle(Refinement *refinement) {
  while (!refinement->dry_run && !refinement->failure && settle_one(refinement))
    continue;
}

void cut_finish(Refinement *refinement) {
  for (const CutPoint *cut = refinement->cuts; cut->loop && !refinement->dry_run; cut++)
    if (!refinement->failure && !cut->closed &&
        !refinement_holds(refinement, cut->entries[LEFT].path, refinement->terms->no))
      refinement_fail(refinement, "a loop has no partner", cut->loop->points[LEFT]);
}
