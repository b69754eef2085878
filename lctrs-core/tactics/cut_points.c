/* Applies Circ at the heads of a refinement's loops, as the executor gets to them. */
#include "lctrs-core/tactics/refinement.h"

#include "lctrs-core/theory/theory.h"

const CutPoint *cut_declaring(const Refinement *refinement, const Term *variable) {
  Scope loop = cut_mentioned(refinement, variable);
  for (const CutPoint *cut = refinement->cuts; cut->loop; cut++)
    if (cut->self == loop)
      return cut;
  return NULL;
}

static void establish(Refinement *refinement, CutPoint *cut) {
  cut->established = true;
  refinement->established |= cut->self;
  refinement_apply(refinement, rule_establish(refinement->theorem, cut->number));
}

/* A recurrence only helps where a loop has no partner to keep step with. */
static void name_recurrences(Refinement *refinement, const CutPoint *cut) {
  Terms *terms = refinement->terms;
  Term *counter = cut->loop->counter;
  bool has_unpaired = false;
  bool has_number = false;
  for (const CutPoint *other = refinement->cuts; other->loop; other++)
    has_unpaired |= !cut_is_paired(other);
  VECTOR_EACH (binding, cut->loop->bindings)
    has_number |= binding->value->width && binding->value->op == OP_VARIABLE &&
                  binding->value != counter && cut_declaring(refinement, binding->value) == cut;
  if (!has_unpaired || !has_number || !counter || !counter->width || refinement->failure ||
      refinement->failed_candidates.count)
    return;
  Term *wraps = logic_equal(terms, counter, term_number(terms, counter->width, -1));
  if (theorem_entails(refinement->theorem, cut->backs[LEFT].path, logic_not(terms, wraps),
                      TRY_NEARBY))
    refinement_apply(refinement, rule_ghost(refinement->theorem, cut->number));
}

/* `iterates` is false if the sides are known never to come back. */
static void induct(Refinement *refinement, const CutPoint *cut, bool iterates) {
  Term *counter = cut->loop->counter;
  bool widens = iterates && counter && counter->width && counter->width < 64 &&
                theorem_entails(refinement->theorem, cut->backs[LEFT].path,
                                ghost_widens(refinement->terms, counter), TRY_COARSELY);
  refinement_apply(refinement, rule_induct(refinement->theorem, cut->number, widens));
  if (iterates)
    name_recurrences(refinement, cut);
}

/* Several loops may have one head. They are used in turn: this gives the first that is not entered
   yet, if `fresh` and there is one, and otherwise the last that is. */
static CutPoint *cut_at(const Executor *executor, const Term *loop, bool fresh) {
  const Refinement *refinement = executor->context;
  int side = refinement_side(executor);
  const Term *ordinal = term_is_cons(loop->args[1]) ? loop->args[1]->args[0] : NULL;
  CutPoint *last = NULL;
  for (CutPoint *cut = refinement->cuts; cut->loop; cut++)
    if (cut->loop->points[side] == loop->args[0] &&
        (!cut->loop->ordinal || cut->loop->ordinal == ordinal)) {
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
                             logic_not(executor->terms, theorem_bind(refinement->theorem, when)),
                             TRY_GLANCE);
  context_free(&none);
  return waits;
}

static bool give_up_unreached(Refinement *refinement, CutPoint *cut) {
  if (!refinement_holds(refinement, cut->entries[LEFT].path, refinement->terms->no))
    return false;
  cut->closed = true;
  refinement->established |= cut->self;
  refinement_apply(refinement, rule_unreached(refinement->theorem, cut->number));
  cut_close_unpaired(refinement);
  return true;
}

/* A part of the right side that the left does not share could only fail the proof later. */
static void keep_step(Executor *executor, CutPoint *cut, State *state) {
  Refinement *refinement = executor->context;
  const State *left = &cut->entries[LEFT];
  if (left->scope & ~refinement->established)
    refinement_fail(refinement, "the loops come in a different order", NULL);
  Term *follows = state->path ? path_beyond(executor->terms, left->path, state->path) : NULL;
  if (!refinement->failure && follows && !refinement_holds(refinement, state->path, follows))
    refinement_fail(refinement, "the loops may not run in lockstep", follows);
  if (refinement->failure || !left->path || state->path == left->path)
    return;
  if (state->path)
    executor_apply(executor, rule_narrow(refinement->theorem, &state->branch, left->path, false),
                   state);
  else if (!give_up_unreached(refinement, cut))
    refinement_fail(refinement, "the loops may not run in lockstep", executor->terms->no);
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
    split_loops_decide_tests(executor, cut - 1, state);
  cut->entries[side] = *state;
  cut->arrivals[side] = state->path;
  split_loops_restrict(executor, cut, state, cut->loop->when[side]);
  cut->exits[side] = executor->pending.count;
  cut->first_path[side] = refinement->paths[side].count;
  cut->entries[side] = *state;
  if (side == RIGHT && !refinement->dry_run)
    keep_step(executor, cut, state);
  if (side == RIGHT && refinement->failure)
    refinement_note(refinement, CLAIM_LOCKSTEP, cut->entries[RIGHT].configuration);
  if (state->path && cut->entries[LEFT].path) {
    executor_apply(executor, rule_enter(refinement->theorem, cut->number, &state->branch), state);
    cut->heads[side] = state->configuration;
  } else {
    *state = (State){0};
  }
  for (CutPoint *outer = refinement->cuts; side == LEFT && state->path && outer->loop; outer++)
    outer->nested |= outer->self & refinement->inside ? cut->self : 0;
  if (side == RIGHT && state->path && !refinement->dry_run && !refinement->failure) {
    establish(refinement, cut);
    cut_close_unpaired(refinement);
  }
  refinement->inside |= cut->self;
  executor->failure = refinement->failure;
  return true;
}

static bool has_ended(const Refinement *refinement, const CutPoint *cut, const Path *path) {
  VECTOR_EACH (ending, cut->loop->endings)
    if (path_extend(refinement->terms, path, theorem_bind(refinement->theorem, *ending)) == path)
      return true;
  return false;
}

/* Puts the last iteration's number for the counter in the states that have left on an ending. */
static void leave(Executor *executor, const CutPoint *cut) {
  Refinement *refinement = executor->context;
  RewriteLemma last = {cut->loop->counter, cut->loop->last};
  if (!last.from || !term_same_sort(last.from, last.to))
    refinement_fail(refinement, "'last' needs a counter of its sort", last.to);
  for (unsigned i = cut->exits[refinement_side(executor)];
       i < executor->pending.count && !refinement->failure; i++) {
    State *state = &executor->pending.items[i].state;
    if (has_ended(refinement, cut, state->path))
      executor_apply(executor, rule_rewrite(refinement->theorem, &state->branch, last, cut->number),
                     state);
  }
}

void cut_close(Executor *executor, const Term *loop, State back) {
  Refinement *refinement = executor->context;
  int side = refinement_side(executor);
  CutPoint *cut = cut_at(executor, loop, false);
  if (cut->has_returned[side]) /* The order has this head within its own loop. */
    refinement_fail(refinement, "a loop is entered twice", loop->args[0]);
  cut->has_returned[side] = true;
  cut->end_path[side] = refinement->paths[side].count;
  split_loops_restrict(executor, cut, &back, cut->loop->whiles[side]);
  cut->backs[side] = back;
  refinement->inside &= ~cut->self;
  if (cut->heads[side])
    refinement_apply(refinement, rule_return(refinement->theorem, cut->number, side, back.branch));
  bool is_proving = !refinement->dry_run && !refinement->failure;
  if (is_proving && side == LEFT)
    doomed_bound_last(refinement, cut);
  if (is_proving && side == RIGHT && cut->established) {
    align_exits(refinement, cut);
    induct(refinement, cut, cut->backs[LEFT].path && back.path);
    cut->closed = true;
  }
  if (cut->loop->last && cut->heads[side])
    leave(executor, cut);
  executor->failure = refinement->failure;
}

static void close_unpaired(Refinement *refinement, CutPoint *cut) {
  const Path *back = cut->backs[LEFT].path;
  Term *never = refinement->terms->no;
  bool iterates = !theorem_entails(refinement->theorem, back, never, TRY_WIDELY);
  cut->closed = true;
  if (!iterates)
    refinement_apply(refinement, rule_cut(refinement->theorem, back, never));
  induct(refinement, cut, iterates);
  if (iterates && refinement_apply_measure(refinement, cut, rule_wait_for_loop))
    return;
  refinement->termination_open |= iterates;
  refinement_apply(refinement, rule_wait_for_loop(refinement->theorem, cut->number, NULL));
}

static bool advance_unpaired(Refinement *refinement) {
  Scope closed = 0;
  for (const CutPoint *cut = refinement->cuts; cut->loop; cut++)
    closed |= cut->closed && !cut_is_paired(cut) ? cut->self : 0;
  for (CutPoint *cut = refinement->cuts; cut->loop; cut++) {
    const State *entry = &cut->entries[LEFT];
    if (cut_is_paired(cut) || !entry->path || cut->closed ||
        (entry->scope & ~refinement->established))
      continue;
    if (!cut->established)
      establish(refinement, cut);
    else if (!(cut->nested & ~closed))
      close_unpaired(refinement, cut);
    else
      continue;
    return true;
  }
  return false;
}

void cut_close_unpaired(Refinement *refinement) {
  while (!refinement->dry_run && !refinement->failure && advance_unpaired(refinement))
    continue;
}

static bool finish_one(Refinement *refinement) {
  for (CutPoint *cut = refinement->cuts; cut->loop; cut++) {
    const State *entry = &cut->entries[LEFT];
    if (cut->closed || !entry->path || (entry->scope & ~refinement->established))
      continue;
    if (!give_up_unreached(refinement, cut))
      refinement_fail(refinement, "a loop has no partner", cut->loop->points[LEFT]);
    return true;
  }
  return false;
}

void cut_finish(Refinement *refinement) {
  while (!refinement->dry_run && !refinement->failure && finish_one(refinement))
    continue;
}
