#include "lctrs-core/proof/refinement.h"

#include "lctrs-core/proof/subsumption.h"
#include "lctrs-core/theory/memory.h"

/* Past this many open requirements, further ones are not even tried. */
enum { MAX_OPEN_TRIED = 3 };

void refinement_fail(Refinement *refinement, const char *failure, Term *stuck) {
  if (refinement->failure)
    return;
  refinement->failure = failure;
  refinement->stuck = stuck;
}

bool refinement_holds(Refinement *refinement, const Path *path, Term *goal) {
  return context_entail(&refinement->facts, path, goal, TRY_EVERYTHING);
}

Term *refinement_covers(Terms *terms, Term *a, Term *b) {
  Term *equal = logic_equal(terms, a, b);
  bool memories = a->sort->kind == SORT_MEMORY && b->sort->kind == SORT_MEMORY;
  return memories ? logic_and(terms, equal, memory_laxer(terms, a, b)) : equal;
}

static void assume(Executor *executor, const State *state, Requirement requirement) {
  Refinement *refinement = executor->context;
  if (requirement.condition == refinement->terms->yes)
    return;
  VECTOR_PUSH(refinement->assumptions, {state->path, state->scope, requirement.condition});
  if (!refinement->dry_run)
    context_add(&refinement->facts, state->path, state->scope, requirement.condition);
  refinement->facts.time++;
}

static bool settle_debt(Refinement *refinement, Debt debt) {
  Context *facts = &refinement->facts;
  AbstractionLevel most = refinement->failure || refinement->open.count > MAX_OPEN_TRIED
                              ? TRY_SYNTAX
                          : refinement->open.count ? TRY_NEARBY
                                                   : TRY_WIDELY;
  Term *condition = debt.requirement.condition;
  bool holds = context_entail(facts, debt.path, condition, most) ||
               (most != TRY_SYNTAX && iterations_assume_first(refinement, debt.path) &&
                context_entail(facts, debt.path, condition, most));
  if (holds)
    context_add(facts, debt.path, facts->usable, condition);
  else
    VECTOR_PUSH(refinement->open, debt.requirement);
  return holds;
}

/* Keeps those that stay open, and returns the loops that they are about. */
static Scope settle_debts(Refinement *refinement) {
  unsigned kept = 0;
  Scope open = 0;
  refinement->open.count = 0;
  VECTOR_EACH (debt, refinement->debts)
    if (!settle_debt(refinement, *debt)) {
      open |= cut_mentioned(refinement, debt->requirement.condition);
      for (const Path *path = debt->path; path && !refinement->failure; path = path->parent)
        open |= cut_mentioned(refinement, path->condition);
      refinement->debts.items[kept++] = *debt;
    }
  refinement->debts.count = kept;
  return open;
}

/* What is not plain at once waits for the end, when the facts of later loops can be used. */
static void owe(Executor *executor, const State *state, Requirement requirement) {
  Refinement *refinement = executor->context;
  Context *facts = &refinement->facts;
  if (requirement.reason != refinement->given &&
      !context_entail(facts, state->path, requirement.condition, TRY_SYNTAX))
    VECTOR_PUSH(refinement->debts, {state->path, requirement});
}

static Term *base_condition(Refinement *refinement, const State *left, const State *right) {
  Terms *terms = refinement->terms;
  Term *any = terms->no;
  Term *end = subsumption_pin(terms, refinement->parameters, left->configuration);
  VECTOR_EACH (base, refinement->query->bases) {
    Goal pinned = *base;
    pinned.sides[LEFT] = subsumption_pin(terms, refinement->parameters, base->sides[LEFT]);
    any = logic_or(terms, any, subsumption(terms, &pinned, end, right->configuration));
  }
  return any;
}

/* Base: the right leaves that can end well cover the left leaf, and each does end well. */
static void check_leaf(Refinement *refinement, const State *left) {
  Terms *terms = refinement->terms;
  const StateVector *rights = &refinement->executors[RIGHT].leaves;
  StateVector partners = {0};
  if (context_contain(&refinement->facts, left->path, terms->no))
    return;
  VECTOR_EACH (right, *rights)
    if (right->path == left->path)
      VECTOR_PUSH(partners, *right);
  for (int exact = 1; exact >= 0 && !partners.count; exact--) {
    Term *covered = terms->no;
    VECTOR_EACH (right, *rights) {
      if (path_excludes(left->path, right->path))
        continue;
      Term *condition = base_condition(refinement, left, right);
      if (exact ? condition != terms->yes : condition == terms->no)
        continue;
      VECTOR_PUSH(partners, *right);
      covered = logic_or(terms, covered, path_beyond(terms, right->path, left->path));
    }
    if ((exact && !partners.count) || !refinement_holds(refinement, left->path, covered)) {
      partners.count = 0;
      if (!exact)
        refinement_fail(refinement, "the two sides may end differently", covered);
    }
  }
  VECTOR_EACH (right, partners) {
    Term *condition = base_condition(refinement, left, right);
    const Path *both = path_extend(terms, left->path, path_beyond(terms, right->path, left->path));
    if (!refinement->failure && !refinement_holds(refinement, both, condition))
      refinement_fail(refinement, "the final states may differ", condition);
    if (!refinement->failure)
      context_add(&refinement->facts, both, refinement->facts.usable, condition);
  }
  VECTOR_FREE(partners);
}

static void explore(Refinement *refinement, int side) {
  const Query *query = refinement->query;
  Executor *executor = &refinement->executors[side];
  *executor = (Executor){.terms = refinement->terms,
                         .language = query->languages[side],
                         .step_limit = (uint64_t)REFINEMENT_STEPS * query->effort,
                         .bound = query->bound,
                         .lenient = true,
                         .first = side == RIGHT ? &refinement->executors[LEFT] : NULL,
                         .context = refinement,
                         .waits = cut_waits,
                         .enter = cut_enter,
                         .close = cut_close};
  if (side == LEFT) {
    executor->label = align_record_value;
    executor->arrive = align_record_point;
    executor->approach = refinement->dry_run ? NULL : align_record_approach;
    executor->require = assume;
  } else if (!refinement->dry_run) {
    executor->label = align_value;
    executor->arrive = align_point;
    executor->approach = align_approach;
    executor->require = owe;
  } else {
    executor->arrive = align_record_point;
  }
  refinement->inside = 0;
  State start = {query->goals.items->sides[side], path_root(refinement->terms), 0};
  if (!executor_run(executor, start, query->orders[side]))
    refinement_fail(refinement, executor->failure, NULL);
}

RefinementResult refinement_check(Refinement *refinement) {
  const Query *query = refinement->query;
  Terms *terms = refinement->terms = refinement->solver->terms;
  refinement->facts = (Context){.solver = refinement->solver, .effort = query->effort, .time = 1};
  refinement->cuts = xcalloc(query->loops.count + 1, sizeof(CutPoint));
  refinement->given = term_id(terms, "true of the world");
  refinement->parameters = query_parameters(terms, query);
  refinement->mentions = xcalloc(1, sizeof(Table));
  bool forgetful = terms->forgetful;
  terms->forgetful = true;
  cut_declare_variables(refinement);
  context_add(&refinement->facts, path_root(terms), 0, query->goals.items->constraint);
  for (int side = LEFT; side < SIDES && !refinement->failure; side++) {
    if (query->orders[side] || !refinement->dry_run)
      explore(refinement, side);
    cut_settle(refinement);
  }
  cut_finish(refinement);
  if (refinement->dry_run || refinement->failed_candidates.count)
    refinement_fail(refinement, "a loop's relation may not hold", NULL);
  /* What the right side leaves out covers nothing, and so needs no check. */
  VECTOR_EACH (rest, refinement->executors[LEFT].pending)
    if (!refinement->failure && !refinement_holds(refinement, rest->state.path, terms->no))
      refinement_fail(refinement, "a loop may go on past the rounds that were aligned",
                      rest->point);
  VECTOR_EACH (leaf, refinement->executors[LEFT].leaves)
    if (!refinement->failure)
      check_leaf(refinement, leaf);
  Scope open = settle_debts(refinement);
  if (!refinement->failure && refinement->open.count && iterations_assume_last(refinement, open))
    settle_debts(refinement);
  terms->forgetful = forgetful;
  if (terms_failed(terms))
    refinement->failure = terms->failure;
  if (refinement->failure)
    return REFINEMENT_FAILED;
  return refinement->open.count || refinement->termination_open ? REFINEMENT_PARTIAL
                                                                : REFINEMENT_PROVED;
}

void refinement_free(Refinement *refinement) {
  for (int side = LEFT; side < SIDES; side++) {
    executor_free(&refinement->executors[side]);
    table_free(&refinement->visits[side]);
    VECTOR_FREE(refinement->paths[side]);
  }
  context_free(&refinement->facts);
  for (CutPoint *cut = refinement->cuts; cut && cut->loop; cut++) {
    table_free(&cut->lemmas);
    VECTOR_FREE(cut->uses);
  }
  free(refinement->cuts);
  if (refinement->mentions)
    table_free(refinement->mentions);
  free(refinement->mentions);
  table_free(&refinement->shortened);
  table_free(&refinement->histories);
  table_free(&refinement->approaches);
  VECTOR_FREE(refinement->assumptions);
  VECTOR_FREE(refinement->failed_candidates);
  VECTOR_FREE(refinement->open);
  VECTOR_FREE(refinement->debts);
  VECTOR_FREE(refinement->bindings);
  VECTOR_FREE(refinement->values);
  table_free(&refinement->owners);
  table_free(&refinement->labels);
  table_free(&refinement->unaligned);
}
