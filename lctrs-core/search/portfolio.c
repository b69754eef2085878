/* Tries one way after another to line up the loops, and keeps the best outcome. */
#include "lctrs-core/query/order.h"
#include "lctrs-core/search/align/schedule.h"

/* Loops that have been vectorized or unrolled are rare and hard, and get the budget several times
   over. A later trial of another kind gets a part of it, since few proofs need more. */
enum { SHARES = 3, LATER_PART = 4 };
/* Each run of a longer program takes too long for that, or for trials that seldom work. */
enum { HUGE_STEPS = 1500 };

typedef struct {
  Query *query;
  Solver *solver;
  Refinement *last;
  RefinementResult result;
  bool has_result, is_long_shot; /* The failure of a long shot says little. */
  Query start;                   /* As it was given. */
  uint64_t budget;               /* The same. */
  Plan plan;
  bool is_sketched, has_strides, is_reordered;
  bool is_huge;
  bool loses_rounds; /* The right side seems to have spelt out some. */
  Table tried;       /* Pairs of orders. */
} Trials;

static Search begin(const Trials *trials, Query *query) {
  *query = trials->start;
  query->loops = (LoopVector){0};
  return (Search){.terms = trials->solver->terms, .query = query, .solver = trials->solver};
}

static void abandon(Search *search, Refinement *run) {
  refinement_free(run);
  query_free_loops(search->query);
  settle_free(search);
}

static void conclude(Trials *trials, Search *search, Refinement *run, bool is_long_shot) {
  Solver *solver = trials->solver;
  uint64_t budget = solver->budget;
  uint64_t share = trials->budget / (trials->has_result && !search->is_hard ? LATER_PART : 1);
  if (solver->spent + share < budget)
    solver->budget = solver->spent + share;
  RefinementResult result = settle_guesses(search, run);
  if (result == REFINEMENT_FAILED && solver_exhausted(solver))
    run->failure = "solver budget";
  solver->budget = budget;
  if (trials->has_result && result + (trials->is_long_shot && !is_long_shot) <= trials->result) {
    abandon(search, run);
    return;
  }
  refinement_free(trials->last);
  query_free_loops(trials->query);
  *trials->query = *search->query;
  *trials->last = *run;
  trials->last->query = trials->query;
  trials->result = result;
  trials->has_result = true;
  trials->is_long_shot = is_long_shot;
  settle_free(search);
}

static bool is_over(const Trials *trials) {
  return trials->has_result &&
         (trials->result == REFINEMENT_PROVED || solver_exhausted(trials->solver) ||
          terms_failed(trials->solver->terms));
}

static bool count_heads(Trials *trials, Variant variant) {
  Query query;
  Refinement run = {0};
  Search search = begin(trials, &query);
  plan_apply(&trials->plan, variant, &search);
  settle_survey(&search, &run, false);
  bool any = !terms_failed(search.terms) && plan_count_heads(&trials->plan, &search, &run);
  abandon(&search, &run);
  return any;
}

static void try_variant(Trials *trials, Variant variant) {
  if (is_over(trials))
    return;
  for (int side = LEFT; side < SIDES && !trials->is_sketched; side++)
    trials->plan.sketches[side] = sketch_side(&trials->start, trials->solver, side);
  trials->is_sketched = true;
  if (variant.has_heads && !count_heads(trials, variant))
    return;
  Query query;
  Refinement run = {0};
  Search search = begin(trials, &query);
  plan_apply(&trials->plan, variant, &search);
  trials->has_strides |= search.has_strides;
  trials->is_reordered |= search.is_reordered;
  const char *key = (const char *)query.orders[RIGHT] + variant.counts_all;
  if (table_get(&trials->tried, query.orders[LEFT], key)) {
    abandon(&search, &run);
    return;
  }
  table_put(&trials->tried, query.orders[LEFT], key, key);
  search.is_hard =
      search.has_strides || (trials->loses_rounds && (variant.unrolls || variant.has_heads));
  search.is_hard &= !trials->is_huge;
  if (search.is_hard || !trials->has_result)
    trials->solver->budget = (search.is_hard ? SHARES : 2) * trials->budget;
  settle_survey(&search, &run, false);
  conclude(trials, &search, &run, variant.has_heads);
}

static unsigned count_loops(Term *order) {
  TermVector loops = {0};
  orders_loops(order, &loops);
  unsigned count = loops.count;
  VECTOR_FREE(loops);
  return count;
}

static bool have_same_loops(const Query *query) {
  TermVector loops[SIDES] = {0};
  for (int side = LEFT; side < SIDES; side++)
    orders_loops(query->orders[side], &loops[side]);
  bool same = loops[LEFT].count == loops[RIGHT].count;
  for (unsigned i = 0; same && i < loops[LEFT].count; i++)
    same = loops[LEFT].items[i] == loops[RIGHT].items[i];
  VECTOR_FREE(loops[LEFT]);
  VECTOR_FREE(loops[RIGHT]);
  return same;
}

/* Whether what is left to prove might follow from how often a loop goes round. */
static bool is_about_counters(const Trials *trials) {
  const Refinement *run = trials->last;
  Term *goal = run->stuck ? run->stuck : run->open.count ? run->open.items->condition : NULL;
  return trials->result == REFINEMENT_PARTIAL || !goal || cut_mentioned(run, goal);
}

static void try_plans(Trials *trials, unsigned lefts, unsigned rights) {
  if (lefts > rights)
    try_variant(trials, (Variant){.has_heads = true});
  try_variant(trials, (Variant){0});
  if (lefts > rights && rights > 0)
    try_variant(trials, (Variant){.left_leads = true});
}

/* One that seldom works is tried only while little has been spent. */
static void try_if_cheap(Trials *trials, Variant variant) {
  if (!trials->is_huge && trials->solver->spent < trials->budget / LATER_PART)
    try_variant(trials, variant);
}

static void try_other_plans(Trials *trials) {
  if (trials->has_strides || trials->loses_rounds)
    try_variant(trials, (Variant){.unrolls = true});
  else
    try_if_cheap(trials, (Variant){.unrolls = true});
  try_if_cheap(trials, (Variant){.has_tails = true});
  try_if_cheap(trials, (Variant){.has_rests = true});
  if (!trials->has_strides)
    try_if_cheap(trials, (Variant){.counts_all = true});
  try_if_cheap(trials, (Variant){.has_heads = true});
  try_if_cheap(trials, (Variant){.peeled = 1});
}

RefinementResult search_refinement(Query *query, Solver *solver, Refinement *last) {
  Trials trials = {
      .query = query, .solver = solver, .last = last, .start = *query, .budget = solver->budget};
  *last = (Refinement){0};
  unsigned lefts = count_loops(query->orders[LEFT]);
  unsigned rights = count_loops(query->orders[RIGHT]);
  Query lockstep;
  Refinement run = {0};
  Search search = begin(&trials, &lockstep);
  pairing_find(&search);
  if (search.guesses.count)
    settle_survey(&search, &run, false);
  bool plans_first = lefts && !terms_failed(solver->terms) &&
                     (counting_is_needed(&search, &run) | plan_find_outlived(&trials.plan, &run));
  bool is_peeled = lefts && !terms_failed(solver->terms) && counting_starts_later(&search, &run);
  trials.is_huge = run.explorers[LEFT].steps > (uint64_t)HUGE_STEPS * query->effort;
  trials.loses_rounds = is_peeled || lefts > rights;
  if (plans_first)
    try_plans(&trials, lefts, rights);
  if (trials.has_strides)
    try_other_plans(&trials);
  /* Where lockstep works it mostly needs little, so some budget is always left for it. */
  if (solver->budget < solver->spent + trials.budget / LATER_PART)
    solver->budget = solver->spent + trials.budget / LATER_PART;
  if (is_over(&trials))
    abandon(&search, &run);
  else
    conclude(&trials, &search, &run, false);
  if (is_peeled)
    try_variant(&trials, (Variant){.has_heads = true});
  if (lefts && (plans_first || lefts != rights))
    try_plans(&trials, lefts, rights);
  if (lefts && (plans_first || !have_same_loops(&trials.start)))
    try_other_plans(&trials);
  else if (lefts && is_about_counters(&trials))
    try_if_cheap(&trials, (Variant){.counts_all = true});
  if (trials.result == REFINEMENT_FAILED && trials.is_reordered)
    last->failure = "the order of memory accesses in a nest of loops has changed";
  else if (trials.result == REFINEMENT_FAILED && solver_exhausted(solver))
    last->failure = "solver budget";
  plan_free(&trials.plan);
  table_free(&trials.tried);
  return trials.result;
}
