/* Circ for a refinement. A loop's circularity must hold when the two sides first reach its heads,
   and again after each round. Facts that rest on it are unusable until the first is shown. */
#include "lctrs-core/proof/refinement.h"

#include "lctrs-core/rewrite/position.h"
#include "lctrs-core/theory/memory.h"

static Term *slot_like(Refinement *refinement, Term *configuration, const Setting *setting) {
  Term *value = slot_get(configuration, setting->slot);
  if (value && term_same_sort(value, setting->value) && sort_is_builtin(value->sort))
    return value;
  refinement_fail(refinement, "a loop names a slot that is missing or has another sort",
                  setting->slot);
  return setting->value;
}

static void build_head(Refinement *refinement, Cut *cut, int side) {
  Terms *terms = refinement->terms;
  Term *head = cut->entries[side].configuration;
  VECTOR_EACH (entry, cut->loop->entries)
    if (entry->side == side) {
      VECTOR_PUSH(refinement->bindings, entry->value);
      VECTOR_PUSH(refinement->bindings, slot_like(refinement, head, entry));
    }
  Table mapping = cut_entry_values(refinement);
  VECTOR_EACH (setting, cut->loop->settings) {
    if (setting->side != side)
      continue;
    cut_check_scope(refinement, cut, setting->value, true);
    slot_like(refinement, head, setting);
    if (!refinement->failure)
      head =
          slot_set(terms, head, setting->slot, rewrite_substitute(terms, setting->value, &mapping));
  }
  cut->heads[side] = head;
  table_free(&mapping);
}

Table cut_witnesses(Refinement *refinement, const Cut *cut, const State *states) {
  Table mapping = cut_entry_values(refinement);
  Term *counter = cut->loop->counter;
  if (counter)
    table_put(&mapping, counter, NULL,
              states == cut->entries ? term_number(refinement->terms, counter->width, 0)
                                     : linear_offset(refinement->terms, counter, 1));
  VECTOR_EACH (setting, cut->loop->settings) {
    Term *variable = table_get(&refinement->owners, setting, NULL);
    if (variable && states[setting->side].configuration)
      table_put(&mapping, variable, NULL,
                slot_like(refinement, states[setting->side].configuration, setting));
  }
  return mapping;
}

/* Where a side's state is not plainly what the loop says. The caller frees them. */
static DifferenceVector deviations(Terms *terms, const Cut *cut, int side, const State *states,
                                   Table *mapping) {
  Term *expected = cut->entries[side].configuration;
  VECTOR_EACH (setting, cut->loop->settings)
    if (setting->side == side)
      expected = slot_set(terms, expected, setting->slot,
                          rewrite_substitute(terms, setting->value, mapping));
  return slot_differences(terms, expected, states[side].configuration);
}

bool cut_left_is_plain(Refinement *refinement, const Cut *cut, const State *states) {
  Table mapping = cut_witnesses(refinement, cut, states);
  DifferenceVector differences = deviations(refinement->terms, cut, LEFT, states, &mapping);
  bool is_plain = differences.count == 0;
  VECTOR_FREE(differences);
  table_free(&mapping);
  return is_plain;
}

static void check_side(Refinement *refinement, const Cut *cut, int side, const State *states,
                       Table *mapping) {
  Terms *terms = refinement->terms;
  DifferenceVector differences = deviations(terms, cut, side, states, mapping);
  VECTOR_EACH (difference, differences) {
    Term *wanted = difference->a;
    Term *actual = difference->b;
    if (!actual || !refinement_holds(refinement, states[LEFT].path,
                                     side == LEFT ? refinement_covers(terms, actual, wanted)
                                                  : refinement_covers(terms, wanted, actual)))
      VECTOR_PUSH(refinement->doubts,
                  {(unsigned)(cut - refinement->cuts), side, .slot = difference->slot});
  }
  VECTOR_FREE(differences);
}

/* Unless the counter wraps around, it can be widened before it is increased. */
static void widen_next(Refinement *refinement, const Cut *cut, Table *mapping) {
  Terms *terms = refinement->terms;
  Term *counter = cut->loop->counter;
  if (!counter->width || counter->width >= 64)
    return;
  Term *wide = bits_zext(terms, counter, 64);
  Term *next = linear_offset(terms, wide, 1);
  Term *exact = logic_equal(terms, next, bits_zext(terms, linear_offset(terms, counter, 1), 64));
  if (facts_entail(&refinement->facts, cut->backs[LEFT].path, exact, TRY_COARSELY))
    table_put(mapping, wide, NULL, next);
}

/* The states must be an instance of the circularity. */
static void check_instance(Refinement *refinement, const Cut *cut, const State *states) {
  Table mapping = cut_witnesses(refinement, cut, states);
  if (states == cut->backs && cut->loop->counter)
    widen_next(refinement, cut, &mapping);
  VECTOR_EACH (invariant, cut->loop->invariants)
    if (!refinement->failure &&
        !facts_entail(&refinement->facts, states[LEFT].path,
                      rewrite_substitute(refinement->terms, *invariant, &mapping), TRY_WIDELY))
      VECTOR_PUSH(refinement->doubts,
                  {(unsigned)(cut - refinement->cuts), .invariant = *invariant});
  for (int side = LEFT; side <= cut_is_paired(cut) && !refinement->failure; side++)
    check_side(refinement, cut, side, states, &mapping);
  table_free(&mapping);
}

static void establish(Refinement *refinement, Cut *cut) {
  const State *entry = &cut->entries[LEFT];
  Facts *facts = &refinement->facts;
  VECTOR_EACH (invariant, cut->loop->invariants)
    cut_check_scope(refinement, cut, *invariant, true);
  check_instance(refinement, cut, cut->entries);
  unsigned now = facts->time;
  facts->time = 0;
  VECTOR_EACH (invariant, cut->loop->invariants)
    facts_add(facts, entry->path, entry->scope | cut->self, cut_bind(refinement, *invariant));
  cut->established = true;
  facts->usable |= cut->self;
  shortcuts_justify(refinement, cut);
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

static void enter_right(Refinement *refinement, Cut *cut, State *state) {
  const State *left = &cut->entries[LEFT];
  if (refinement->survey)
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
static Cut *cut_at(const Explorer *explorer, const Term *loop, bool fresh) {
  const Refinement *refinement = explorer->context;
  int side = refinement_side(explorer);
  const Term *tag = term_is_cons(loop->args[1]) ? loop->args[1]->args[0] : NULL;
  Cut *last = NULL;
  for (Cut *cut = refinement->cuts; cut->loop; cut++)
    if (cut->loop->points[side] == loop->args[0] && (!cut->loop->tag || cut->loop->tag == tag)) {
      if (!cut->entries[side].configuration)
        return fresh ? cut : last;
      last = cut;
    }
  return last;
}

/* Leaving such a state out of the merge only keeps the terms small. */
bool cut_waits(Explorer *explorer, const Term *loop, const State *state) {
  Refinement *refinement = explorer->context;
  const Cut *cut = cut_at(explorer, loop, true);
  Term *when = cut ? cut->loop->when[refinement_side(explorer)] : NULL;
  Facts none = {.solver = refinement->solver, .effort = 1};
  bool waits =
      when && facts_entail(&none, state->path,
                           logic_not(explorer->terms, cut_bind(refinement, when)), TRY_GLANCE);
  facts_free(&none);
  return waits;
}

bool cut_enter(Explorer *explorer, const Term *loop, State *state) {
  Refinement *refinement = explorer->context;
  int side = refinement_side(explorer);
  Cut *cut = cut_at(explorer, loop, true);
  if (!cut)
    return false;
  if (cut->entries[side].configuration)
    refinement_fail(refinement, "a loop is entered twice", loop->args[0]);
  if (cut > refinement->cuts && (cut[-1].loop->whiles[LEFT] || cut[-1].loop->whiles[RIGHT]))
    handovers_apply_tests(explorer->terms, cut - 1, side, state);
  cut->entries[side] = *state;
  cut->arrivals[side] = state->path;
  handovers_restrict(explorer, cut, state, cut->loop->when[side], false);
  cut->exits[side] = explorer->pending.count;
  cut->first_path[side] = refinement->paths[side].count;
  cut->entries[side] = *state;
  if (state->path && cut->entries[LEFT].path)
    build_head(refinement, cut, side);
  if (side == RIGHT) {
    enter_right(refinement, cut, state);
  } else if (state->path) {
    for (Cut *outer = refinement->cuts; outer->loop; outer++)
      outer->nested |= outer->self & refinement->inside ? cut->self : 0;
    state->scope |= cut->self;
    shortcuts_prepare(refinement, cut);
  }
  refinement->inside |= cut->self;
  shortcuts_update(refinement, explorer);
  state->configuration = cut->heads[side];
  state->path = cut->heads[side] ? state->path : NULL;
  explorer->failure = refinement->failure;
  return true;
}

void cut_close(Explorer *explorer, const Term *loop, State back) {
  Refinement *refinement = explorer->context;
  int side = refinement_side(explorer);
  Cut *cut = cut_at(explorer, loop, false);
  if (cut->has_returned[side]) /* The order has this head within its own loop. */
    refinement_fail(refinement, "a loop is entered twice", loop->args[0]);
  cut->has_returned[side] = true;
  cut->end_path[side] = refinement->paths[side].count;
  handovers_restrict(explorer, cut, &back, cut->loop->whiles[side], true);
  cut->backs[side] = back;
  refinement->inside &= ~cut->self;
  shortcuts_update(refinement, explorer);
  if (side == LEFT && !refinement->survey && !refinement->failure)
    rounds_bound_last(refinement, cut);
  if (side == RIGHT && !refinement->survey) {
    align_exits(refinement, cut);
    if (implies(refinement, cut->backs[LEFT].path, back.path) && cut->backs[LEFT].path &&
        back.path) {
      check_instance(refinement, cut, cut->backs);
      histories_name(refinement, cut);
    }
    cut->closed = true;
  }
  shortcuts_leave(refinement, cut, side);
  explorer->failure = refinement->failure;
}

static bool decreases(Refinement *refinement, const Cut *cut, Term *measure) {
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
  return facts_entail(&refinement->facts, cut->backs[LEFT].path, goal, TRY_WIDELY);
}

bool cut_ends(Refinement *refinement, const Cut *cut) {
  VECTOR_EACH (measure, cut->loop->measures)
    if (decreases(refinement, cut, *measure))
      return true;
  return false;
}

/* Once such a loop is known to end, its variables may stand for its last round. */
static void close_alone(Refinement *refinement, Cut *cut) {
  const State *back = &cut->backs[LEFT];
  Term *never = refinement->terms->no;
  cut->closed = true;
  if (!facts_entail(&refinement->facts, back->path, never, TRY_WIDELY)) {
    check_instance(refinement, cut, cut->backs);
    histories_name(refinement, cut);
    refinement->termination_open |= !cut_ends(refinement, cut);
  }
  facts_add(&refinement->facts, back->path, back->scope, never);
}

static bool settle_one(Refinement *refinement) {
  Scope closed = 0;
  for (const Cut *cut = refinement->cuts; cut->loop; cut++)
    closed |= cut->closed && !cut_is_paired(cut) ? cut->self : 0;
  for (Cut *cut = refinement->cuts; cut->loop; cut++) {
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
  while (!refinement->survey && !refinement->failure && settle_one(refinement))
    continue;
}

void cut_finish(Refinement *refinement) {
  for (const Cut *cut = refinement->cuts; cut->loop && !refinement->survey; cut++)
    if (!refinement->failure && !cut->closed &&
        !refinement_holds(refinement, cut->entries[LEFT].path, refinement->terms->no))
      refinement_fail(refinement, "a loop has no partner", cut->loop->points[LEFT]);
}
