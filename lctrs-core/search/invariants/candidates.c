/* Candidate invariants and termination measures. */
#include "lctrs-core/search/invariants/guess.h"

#include "lctrs-core/rewrite/position.h"
#include "lctrs-core/search/numeric/counters.h"
#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

typedef struct {
  Search *search;
  const Refinement *run;
  const CutPoint *cut;
  Guess *guess;
  bool added;
} Guesser;

bool invariants_offer(Search *search, Guess *guess, Term *formula) {
  if (formula->op == OP_BOOL || table_get(&search->tried, formula, guess) ||
      guess->invariants.count == GUESS_INVARIANTS)
    return false;
  table_put(&search->tried, formula, guess, formula);
  VECTOR_PUSH(guess->invariants, formula);
  return true;
}

static void offer(Guesser *guesser, Term *formula) {
  guesser->added |= invariants_offer(guesser->search, guesser->guess, formula);
}

/* Whether a formula is about the loop's numbers directly, and not about what it reads. */
static bool is_direct(const Guesser *guesser, const Term *term, int depth) {
  if (term->op == OP_VARIABLE)
    return term->width && cut_declaring(guesser->run, term) == guesser->cut;
  for (unsigned i = 0; depth > 0 && term->op != OP_LOAD && i < term->arity; i++)
    if (is_direct(guesser, term->args[i], depth - !abstraction_is_light(term)))
      return true;
  return false;
}

static void offer_parts(Guesser *guesser, Term *formula) {
  TermVector parts = {0};
  logic_conjuncts(formula, &parts);
  VECTOR_EACH (part, parts)
    if (is_direct(guesser, *part, 2) && carried_in_scope(guesser->run, guesser->cut, *part))
      offer(guesser, *part);
  VECTOR_FREE(parts);
}

static Term *next_value(const Guesser *guesser, const Carried *carried) {
  Term *back = guesser->cut->backs[carried->side].configuration;
  bool is_number = carried->variable->width > 1 && carried->variable->width <= 64;
  return back && is_number && carried_is_free(carried) ? position_get(back, carried->position)
                                                       : NULL;
}

/* What the last iteration tested of a position's next value now holds of the position. */
static void offer_tests(Guesser *guesser, const Carried *carried, Term *next) {
  Terms *terms = guesser->search->terms;
  const CutPoint *cut = guesser->cut;
  Term *variable = carried->variable;
  int64_t step = counters_step(terms, variable, next);
  TermVector tests = {0};
  logic_conjuncts(path_beyond(terms, cut->backs[LEFT].path, cut->entries[LEFT].path), &tests);
  VECTOR_EACH (test, tests) {
    if (!is_direct(guesser, *test, 2))
      continue;
    Term *shifted =
        step ? rewrite_replace(terms, *test, variable, linear_offset(terms, variable, -step))
             : rewrite_replace(terms, *test, next, variable);
    if (shifted == *test)
      continue;
    offer_parts(guesser, shifted);
    const Term *atom = shifted->op == OP_NOT ? shifted->args[0] : shifted;
    if (!step || atom->op != OP_EQUAL || !atom->args[0]->width)
      continue;
    /* A count that stops at a bound has not passed it. */
    for (Op op = OP_ULT; op <= OP_SLT; op++)
      for (int first = 0; first < 2; first++)
        if (is_direct(guesser, atom->args[first], 1))
          offer_parts(guesser, compare_less(terms, op, atom->args[step > 0 ? first : !first],
                                            atom->args[step > 0 ? !first : first]));
  }
  VECTOR_FREE(tests);
}

/* What was tested of a position's first value may hold of all. */
static void offer_guards(Guesser *guesser, const Carried *carried) {
  const State *entries = guesser->cut->entries;
  Term *first = carried_value_in(entries, carried);
  if (!first || first->op != OP_VARIABLE)
    return;
  for (const Path *path = entries[LEFT].path; path; path = path->parent)
    offer_parts(guesser,
                rewrite_replace(guesser->search->terms, path->condition, first, carried->variable));
}

/* A counter that indexes memory cannot get anywhere near wrapping around. */
static Term *is_modest(Terms *terms, Term *counter) {
  return compare_less(terms, OP_ULT, counter,
                      term_number(terms, 64, (int64_t)1 << FAR_ITERATION_BITS));
}

static void offer_progress(Guesser *guesser, const Carried *carried) {
  Terms *terms = guesser->search->terms;
  Term *next = next_value(guesser, carried);
  if (!next || !guesser->cut->backs[LEFT].path)
    return;
  if (!counters_step(terms, carried->variable, next))
    offer_guards(guesser, carried);
  TermVector formulas = {0};
  counters_progress(terms, carried->variable, carried->initial,
                    counters_step(terms, carried->variable, next), &formulas);
  if (carried->variable->width == 64 && counters_step(terms, carried->variable, next) == 1)
    VECTOR_PUSH(formulas, is_modest(terms, carried->variable));
  VECTOR_EACH (formula, formulas)
    offer(guesser, *formula);
  VECTOR_FREE(formulas);
  offer_tests(guesser, carried, next);
}

/* A word that each iteration is assumed to keep far from the top has not wrapped around since the
 * first. */
static void offer_unwrapped(Guesser *guesser, Term *fact) {
  Terms *terms = guesser->search->terms;
  const Refinement *run = guesser->run;
  for (unsigned i = 0; (fact->op == OP_AND || fact->op == OP_NOT) && i < fact->arity; i++)
    offer_unwrapped(guesser, fact->args[i]);
  if (fact->op != OP_ULT || fact->args[0]->width != 64 || !term_is_small(fact->args[1]) ||
      (int64_t)fact->args[1]->value >= 0)
    return;
  Term *now = fact->args[0];
  int64_t slope = counting_slope(run, guesser->cut, guesser->guess, now);
  if (!slope || !carried_in_scope(run, guesser->cut, now))
    return;
  Table values = carried_values(terms, guesser->guess, guesser->cut, guesser->cut->entries);
  Term *first = rewrite_substitute(terms, now, &values);
  offer(guesser, compare_at_most(terms, OP_ULT, slope > 0 ? first : now, slope > 0 ? now : first));
  table_free(&values);
}

bool invariants_guess(Search *search, const Refinement *run, bool widely) {
  Guesser guesser = {.search = search, .run = run};
  for (unsigned i = 0; run->cuts[i].loop; i++) {
    guesser.cut = &run->cuts[i];
    guesser.guess = search_guess(search, i);
    if (!guesser.cut->entries[LEFT].path)
      continue;
    VECTOR_EACH (requirement, run->open)
      offer_parts(&guesser, requirement->condition);
    Term *counter = guesser.guess->counter;
    if (counter && run->open.count)
      VECTOR_EACH (made, run->assumptions)
        if (made->scope == (guesser.cut->entries[LEFT].scope | guesser.cut->self))
          offer_unwrapped(&guesser, made->condition);
    if (widely && counter && counter->width == 64 && !guesser.guess->points[RIGHT])
      offer(&guesser, is_modest(search->terms, counter));
    if (widely)
      VECTOR_EACH (carried, guesser.guess->positions)
        offer_progress(&guesser, carried);
  }
  return guesser.added;
}

bool invariants_guess_reserves(Search *search, const Refinement *run) {
  bool added = false;
  VECTOR_EACH (guess, search->guesses)
    for (unsigned i = 0; i < guess->reserves.count && run->open.count; i++)
      if (invariants_offer(search, guess, guess->reserves.items[i])) {
        added = true;
        break;
      }
  return added;
}

static void offer_measures(Guesser *guesser, const Carried *carried, Term *next) {
  Terms *terms = guesser->search->terms;
  const CutPoint *cut = guesser->cut;
  Term *variable = carried->variable;
  bool rises = counters_step(terms, variable, next) > 0;
  TermVector *measures = &guesser->guess->measures;
  Term *falling = rises ? bitwise_not(terms, variable) : variable;
  Term *sign = term_number(terms, variable->width, (int64_t)(1ULL << (variable->width - 1)));
  VECTOR_PUSH(*measures, falling);
  VECTOR_PUSH(*measures, linear_add(terms, falling, sign));
  TermVector tests = {0};
  logic_conjuncts(path_beyond(terms, cut->backs[LEFT].path, cut->entries[LEFT].path), &tests);
  TermVector gaps = {0};
  VECTOR_EACH (test, tests)
    if (is_direct(guesser, (*test)->op == OP_NOT ? (*test)->args[0] : *test, 2))
      counters_gaps(terms, *test, &gaps);
  VECTOR_EACH (gap, gaps)
    if (carried_in_scope(guesser->run, cut, *gap))
      VECTOR_PUSH(*measures, *gap);
  VECTOR_FREE(gaps);
  VECTOR_FREE(tests);
}

bool invariants_guess_measures(Search *search, const Refinement *run) {
  Guesser guesser = {.search = search, .run = run};
  for (unsigned i = 0; run->cuts[i].loop; i++) {
    guesser.cut = &run->cuts[i];
    Guess *guess = guesser.guess = search_guess(search, i);
    if (guess->points[RIGHT] || guess->measures.count)
      continue;
    Term *tests =
        path_beyond(search->terms, guesser.cut->backs[LEFT].path, guesser.cut->entries[LEFT].path);
    VECTOR_EACH (carried, guess->positions) {
      Term *next = next_value(&guesser, carried);
      if (next && guess->measures.count < GUESS_MEASURES &&
          rewrite_replace(search->terms, tests, carried->variable, carried->initial) != tests)
        offer_measures(&guesser, carried, next);
    }
    guesser.added |= guess->measures.count > 0;
  }
  return guesser.added;
}
