/* Takes a set of guesses to a proof, or as near to one as they go. */
#include "lctrs-core/search/invariants/guess.h"

#include "lctrs-core/query/order.h"
#include "limits/limits.h"

/* The guesses made when no candidate fails and yet there is no proof, in order. */
typedef enum { STAGE_CLAIMS, STAGE_PROGRESS, STAGE_RELATIONS, STAGE_NONE } Stage;

Conclusion houdini_run(Search *search, Refinement *run, bool dry_run) {
  refinement_free(run);
  carried_propose(search);
  *run = (Refinement){.query = search->query, .solver = search->solver, .dry_run = dry_run};
  Conclusion result = refinement_check(run);
  if (search->is_scheduled)
    search->solver->spent +=
        HOUDINI_STEP_COST * (run->executors[LEFT].steps + run->executors[RIGHT].steps);
  return result;
}

/* The loops around one that is cut cannot be unrolled either. */
static bool cut_unbounded(Search *search, const Refinement *run) {
  const Term *head = run->executors[LEFT].unbounded;
  TermVector loops = {0};
  bool changed = false;
  if (head)
    order_loops(search->query->orders[LEFT], &loops);
  VECTOR_EACH (loop, loops)
    VECTOR_EACH (guess, search->guesses)
      if (!guess->cut && guess->points[LEFT] == (*loop)->args[0] && order_contains(*loop, head))
        guess->cut = changed = true;
  VECTOR_FREE(loops);
  return changed;
}

/* Each step waits until those before it have nothing to add. */
static bool learn(Search *search, const Refinement *run, bool boldly) {
  if ((cut_unbounded(search, run) | carried_grow(search, run)) || counting_define(search, run) ||
      (rewrite_lemmas_find(search, run) | split_loops_update(search, run)) ||
      counting_limit(search, run))
    return true;
  return related_variables_explain(search, run) || reductions_explain(search, run) ||
         affine_explain(search, run) || array_ranges_explain(search, run) ||
         promoted_explain(search, run) || relations_explain(search, run, false) ||
         (boldly && relations_explain(search, run, true));
}

void houdini_dry_run(Search *search, Refinement *run, bool boldly) {
  for (unsigned iteration = 0; iteration < HOUDINI_DRY_RUNS && !terms_failed(search->terms);
       iteration++) {
    houdini_run(search, run, true);
    if (terms_failed(search->terms) || solver_exhausted(search->solver) ||
        !learn(search, run, boldly))
      break;
  }
  if (terms_failed(search->terms))
    return;
  rewrite_lemmas_confirm(search, run);
  invariants_guess_measures(search, run);
}

static void drop_lemma(Guess *guess, const Circularity *loop, const Term *from) {
  guess->has_no_last |= from == guess->counter;
  for (unsigned i = 0; i < loop->lemmas.count; i++)
    if (loop->lemmas.items[i].from == from)
      guess->rewrites.items[i].lemma.to = NULL;
}

static void compact(Guess *guess) {
  unsigned kept = 0;
  VECTOR_EACH (invariant, guess->invariants)
    if (*invariant)
      guess->invariants.items[kept++] = *invariant;
  guess->invariants.count = kept;
  kept = 0;
  VECTOR_EACH (rewrite, guess->rewrites)
    if (rewrite->lemma.to)
      guess->rewrites.items[kept++] = *rewrite;
  guess->rewrites.count = kept;
}

static void drop_invariant(Guess *guess, const Circularity *loop, const Term *invariant) {
  for (unsigned i = 0; i < guess->invariants.count; i++)
    if (loop->invariants.items[i] == invariant)
      guess->invariants.items[i] = NULL;
}

/* A wrong limit makes many other candidates fail. */
static bool weaken_limits(Search *search, const Refinement *run) {
  Scope weakened = 0;
  VECTOR_EACH (failed, run->failed_candidates) {
    Guess *guess = search_guess(search, failed->loop);
    const CutPoint *cut = &run->cuts[failed->loop];
    if (!guess->limit.iteration || VECTOR_LAST(cut->loop->invariants) != failed->invariant)
      continue;
    const Term *test = guess->limit.test;
    guess->has_no_limit =
        guess->may_start_late || (test->op == OP_NOT && test->args[0]->op == OP_EQUAL);
    guess->may_start_late = true;
    guess->limit = (Ending){0};
    weakened |= cut->self;
  }
  return weakened != 0;
}

/* One wrong definition makes all that is computed from it fail. */
static bool definition_failed(const Search *search, const Refinement *run) {
  VECTOR_EACH (failed, run->failed_candidates) {
    const Guess *guess = search_guess(search, failed->loop);
    const Carried *carried =
        failed->position ? carried_find(guess, failed->side, failed->position) : NULL;
    if (carried && !carried_is_free(carried) && !carried_is_shared(guess, carried))
      return true;
  }
  return false;
}

/* What the right side carries from one iteration to the next may only be seen to fit once the left
   side's positions are related to each other. */
static bool start_counting(Search *search, const Refinement *run) {
  bool started = false;
  VECTOR_EACH (failed, run->failed_candidates) {
    Guess *guess = search_guess(search, failed->loop);
    const Carried *carried =
        failed->position ? carried_find(guess, failed->side, failed->position) : NULL;
    if (!carried || carried_is_free(carried) || carried_find(guess, LEFT, failed->position) ||
        (guess->counts && !guess->counts_if_changed) || guess->counter ||
        counting_steppers(run, &run->cuts[failed->loop], guess) < 2)
      continue;
    guess->counts = started = true;
    guess->counts_if_changed = false;
  }
  return started;
}

/* Returns whether any failed candidate could be dropped. Sets *freed if a position lost its
 * definition.
 */
static bool drop_failed(Search *search, const Refinement *run, bool *freed) {
  bool changed = false;
  Table moved = {0};
  if (weaken_limits(search, run) || start_counting(search, run))
    return *freed = true;
  bool spare_shared = definition_failed(search, run);
  VECTOR_EACH (failed, run->failed_candidates) {
    Guess *guess = search_guess(search, failed->loop);
    Carried *carried =
        failed->position ? carried_find(guess, failed->side, failed->position) : NULL;
    if (carried && spare_shared && carried_is_shared(guess, carried))
      continue;
    if (failed->invariant) {
      drop_invariant(guess, run->cuts[failed->loop].loop, failed->invariant);
      changed = true;
    } else if (failed->lemma) {
      drop_lemma(guess, run->cuts[failed->loop].loop, failed->lemma);
      changed = *freed = true;
    } else if (carried && !carried_is_free(carried) && !table_get(&moved, carried, NULL)) {
      table_put(&moved, carried, NULL, carried);
      carried->chosen++;
      *freed |= carried_is_free(carried);
      changed = true;
    }
  }
  table_free(&moved);
  VECTOR_EACH (guess, search->guesses)
    compact(guess);
  return changed;
}

static unsigned count_definitions(const Search *search) {
  unsigned count = 0;
  VECTOR_EACH (guess, search->guesses)
    VECTOR_EACH (carried, guess->positions)
      count += carried->candidates.count;
  return count;
}

static bool guess_more(Search *search, Refinement *run, Stage *stage) {
  if (invariants_guess_reserves(search, run))
    return true;
  while (*stage < STAGE_NONE) {
    Stage now = (*stage)++;
    if (now != STAGE_RELATIONS) {
      if (invariants_guess(search, run, now == STAGE_PROGRESS))
        return true;
      continue;
    }
    unsigned before = count_definitions(search);
    Refinement dry_run = {0};
    houdini_dry_run(search, &dry_run, true);
    refinement_free(&dry_run);
    if (count_definitions(search) > before)
      return true;
  }
  return false;
}

/* A partial proof, in case further guesses do worse. */
typedef struct {
  Refinement run;
  Query query;
} Fallback;

static void fallback_free(Fallback *fallback) {
  refinement_free(&fallback->run);
  query_free_loops(&fallback->query);
}

/* The run keeps the loops that it checked, and the query gets new ones from the next proposal. */
static void fallback_keep(Fallback *fallback, Query *query) {
  fallback_free(fallback);
  fallback->query = *query;
  query->loops = (CircularityVector){0};
}

static Conclusion attempt_all(Search *search, Refinement *last, Fallback *fallback) {
  Stage stage = search->guesses.count ? STAGE_CLAIMS : STAGE_NONE;
  bool bounded = false;
  for (unsigned attempt = 1;; attempt++) {
    Conclusion result = houdini_run(search, last, false);
    if (result == CONCLUDES_CLAIM || attempt == HOUDINI_ATTEMPTS ||
        solver_exhausted(search->solver) || terms_failed(search->terms))
      return result;
    if (result == CONCLUDES_PARTIALLY)
      fallback_keep(fallback, search->query);
    /* A definition that widens a counter holds only while the counter is within bounds. */
    if (!bounded && (definition_failed(search, last) ||
                     (last->failed_candidates.count && search->query->effort > 1))) {
      bounded = true;
      if (invariants_guess(search, last, true))
        continue;
    }
    bool freed = false;
    bool goes_on = drop_failed(search, last, &freed) || guess_more(search, last, &stage);
    if (result == CONCLUDES_PARTIALLY) {
      fallback->run = *last;
      *last = (Refinement){0};
    }
    if (!goes_on)
      return CONCLUDES_NOTHING;
    if (freed)
      houdini_dry_run(search, last, false);
  }
}

Conclusion houdini_prove(Search *search, Refinement *last) {
  Fallback fallback = {0};
  Conclusion result = attempt_all(search, last, &fallback);
  if (result != CONCLUDES_NOTHING || !fallback.run.query || terms_failed(search->terms)) {
    fallback_free(&fallback);
    return result;
  }
  refinement_free(last);
  query_free_loops(search->query);
  *last = fallback.run;
  *search->query = fallback.query;
  return CONCLUDES_PARTIALLY;
}

void houdini_free(Search *search) {
  VECTOR_EACH (guess, search->guesses) {
    VECTOR_EACH (carried, guess->positions)
      VECTOR_FREE(carried->candidates);
    VECTOR_FREE(guess->positions);
    VECTOR_FREE(guess->invariants);
    VECTOR_FREE(guess->measures);
    VECTOR_FREE(guess->reserves);
    VECTOR_FREE(guess->rewrites);
    VECTOR_FREE(guess->endings);
  }
  VECTOR_FREE(search->guesses);
  VECTOR_FREE(search->numbers);
  table_free(&search->tried);
}
