/* Tries one way after another to line up the loops, and keeps the best outcome. */
#include "lctrs-core/query/order.h"
#include "lctrs-core/search/align/schedule.h"
#include "limits/limits.h"

const char search_out_of_budget[] = "solver budget";

typedef struct {
  Query *query;
  Solver *solver;
  Refinement *last;
  Conclusion result;
  bool has_result, is_long_shot; /* The failure of a long shot says little. */
  Query start;                   /* As it was given. */
  uint64_t budget;               /* The same. */
  Schedule schedule;
  bool is_profiled, has_unroll_factors, is_reordered;
  bool is_huge;
  bool loses_iterations; /* The right side seems to have spelt out some. */
  Table tried;           /* Pairs of orders. */
} Portfolio;

static Search begin(const Portfolio *portfolio, Query *query) {
  *query = portfolio->start;
  query->loops = (CircularityVector){0};
  return (Search){.terms = portfolio->solver->terms, .query = query, .solver = portfolio->solver};
}

static void abandon(Search *search, Refinement *run) {
  refinement_free(run);
  query_free_loops(search->query);
  houdini_free(search);
}

static void conclude(Portfolio *portfolio, Search *search, Refinement *run, bool is_long_shot) {
  Solver *solver = portfolio->solver;
  uint64_t budget = solver->budget;
  uint64_t share =
      portfolio->budget / (portfolio->has_result && !search->is_hard ? PORTFOLIO_LATER_PART : 1);
  if (solver->spent + share < budget)
    solver->budget = solver->spent + share;
  Conclusion result = houdini_prove(search, run);
  if (result == CONCLUDES_NOTHING && solver_exhausted(solver))
    run->failure = search_out_of_budget;
  solver->budget = budget;
  if (portfolio->has_result &&
      result + (portfolio->is_long_shot && !is_long_shot) <= portfolio->result) {
    abandon(search, run);
    return;
  }
  refinement_free(portfolio->last);
  query_free_loops(portfolio->query);
  *portfolio->query = *search->query;
  *portfolio->last = *run;
  portfolio->last->query = portfolio->query;
  portfolio->result = result;
  portfolio->has_result = true;
  portfolio->is_long_shot = is_long_shot;
  houdini_free(search);
}

static bool is_over(const Portfolio *portfolio) {
  return portfolio->has_result &&
         (portfolio->result == CONCLUDES_CLAIM || solver_exhausted(portfolio->solver) ||
          terms_failed(portfolio->solver->terms));
}

static bool count_heads(Portfolio *portfolio, Variant variant) {
  Query query;
  Refinement run = {0};
  Search search = begin(portfolio, &query);
  schedule_apply(&portfolio->schedule, variant, &search);
  houdini_dry_run(&search, &run, false);
  bool any =
      !terms_failed(search.terms) && schedule_count_heads(&portfolio->schedule, &search, &run);
  abandon(&search, &run);
  return any;
}

static void try_variant(Portfolio *portfolio, Variant variant) {
  if (is_over(portfolio))
    return;
  for (int side = LEFT; side < SIDES && !portfolio->is_profiled; side++)
    portfolio->schedule.profiles[side] = profile_side(&portfolio->start, portfolio->solver, side);
  portfolio->is_profiled = true;
  if (variant.has_heads && !count_heads(portfolio, variant))
    return;
  Query query;
  Refinement run = {0};
  Search search = begin(portfolio, &query);
  schedule_apply(&portfolio->schedule, variant, &search);
  portfolio->has_unroll_factors |= search.has_unroll_factors;
  portfolio->is_reordered |= search.is_reordered;
  const char *key = (const char *)query.orders[RIGHT] + variant.counts_all;
  if (table_get(&portfolio->tried, query.orders[LEFT], key)) {
    abandon(&search, &run);
    return;
  }
  table_put(&portfolio->tried, query.orders[LEFT], key, key);
  search.is_hard = search.has_unroll_factors ||
                   (portfolio->loses_iterations && (variant.unrolls || variant.has_heads));
  search.is_hard &= !portfolio->is_huge;
  if (search.is_hard || !portfolio->has_result)
    portfolio->solver->budget = (search.is_hard ? PORTFOLIO_SHARES : 2) * portfolio->budget;
  houdini_dry_run(&search, &run, false);
  conclude(portfolio, &search, &run, variant.has_heads);
}

static bool have_same_loops(const Query *query) {
  TermVector loops[SIDES] = {0};
  for (int side = LEFT; side < SIDES; side++)
    order_loops(query->orders[side], &loops[side]);
  bool same = loops[LEFT].count == loops[RIGHT].count;
  for (unsigned i = 0; same && i < loops[LEFT].count; i++)
    same = loops[LEFT].items[i] == loops[RIGHT].items[i];
  VECTOR_FREE(loops[LEFT]);
  VECTOR_FREE(loops[RIGHT]);
  return same;
}

/* Whether what is left to prove might follow from how often a loop iterates. */
static bool is_about_counters(const Portfolio *portfolio) {
  const Refinement *run = portfolio->last;
  Term *goal = run->stuck ? run->stuck : run->open.count ? run->open.items->condition : NULL;
  return portfolio->result == CONCLUDES_PARTIALLY || !goal || cut_mentioned(run, goal);
}

static void try_schedules(Portfolio *portfolio, unsigned lefts, unsigned rights) {
  if (lefts > rights)
    try_variant(portfolio, (Variant){.has_heads = true});
  try_variant(portfolio, (Variant){0});
  if (lefts > rights && rights > 0)
    try_variant(portfolio, (Variant){.left_is_split = true});
}

/* One that seldom works is tried only while little has been spent. */
static void try_if_cheap(Portfolio *portfolio, Variant variant) {
  if (!portfolio->is_huge && portfolio->solver->spent < portfolio->budget / PORTFOLIO_LATER_PART)
    try_variant(portfolio, variant);
}

static void try_other_schedules(Portfolio *portfolio) {
  if (portfolio->has_unroll_factors || portfolio->loses_iterations)
    try_variant(portfolio, (Variant){.unrolls = true});
  else
    try_if_cheap(portfolio, (Variant){.unrolls = true});
  try_if_cheap(portfolio, (Variant){.has_tails = true});
  try_if_cheap(portfolio, (Variant){.has_rests = true});
  if (!portfolio->has_unroll_factors)
    try_if_cheap(portfolio, (Variant){.counts_all = true});
  try_if_cheap(portfolio, (Variant){.has_heads = true});
  try_if_cheap(portfolio, (Variant){.peeled = 1});
}

void search_refinement(Query *query, Solver *solver, Refinement *last) {
  Portfolio portfolio = {
      .query = query, .solver = solver, .last = last, .start = *query, .budget = solver->budget};
  *last = (Refinement){0};
  unsigned lefts = order_count_loops(query->orders[LEFT]);
  unsigned rights = order_count_loops(query->orders[RIGHT]);
  Query lockstep;
  Refinement run = {0};
  Search search = begin(&portfolio, &lockstep);
  pairing_find(&search);
  if (search.guesses.count)
    houdini_dry_run(&search, &run, false);
  bool schedules_first =
      lefts && !terms_failed(solver->terms) &&
      (counting_is_needed(&search, &run) | schedule_find_outlived(&portfolio.schedule, &run));
  bool is_peeled = lefts && !terms_failed(solver->terms) && counting_starts_later(&search, &run);
  portfolio.is_huge = run.executors[LEFT].steps > (uint64_t)PORTFOLIO_STEPS * query->effort;
  portfolio.loses_iterations = is_peeled || lefts > rights;
  if (schedules_first)
    try_schedules(&portfolio, lefts, rights);
  if (portfolio.has_unroll_factors)
    try_other_schedules(&portfolio);
  /* Where lockstep works it mostly needs little, so some budget is always left for it. */
  if (solver->budget < solver->spent + portfolio.budget / PORTFOLIO_LATER_PART)
    solver->budget = solver->spent + portfolio.budget / PORTFOLIO_LATER_PART;
  if (is_over(&portfolio))
    abandon(&search, &run);
  else
    conclude(&portfolio, &search, &run, false);
  if (is_peeled)
    try_variant(&portfolio, (Variant){.has_heads = true});
  if (lefts && (schedules_first || lefts != rights))
    try_schedules(&portfolio, lefts, rights);
  if (lefts && (schedules_first || !have_same_loops(&portfolio.start)))
    try_other_schedules(&portfolio);
  else if (lefts && is_about_counters(&portfolio))
    try_if_cheap(&portfolio, (Variant){.counts_all = true});
  if (portfolio.result == CONCLUDES_NOTHING && portfolio.is_reordered)
    last->failure = "the order of memory accesses in a nest of loops has changed";
  else if (portfolio.result == CONCLUDES_NOTHING && solver_exhausted(solver))
    last->failure = search_out_of_budget;
  schedule_free(&portfolio.schedule);
  table_free(&portfolio.tried);
}
