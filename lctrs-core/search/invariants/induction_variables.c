/* Positions that move in equal steps are defined by a counter of iterations. That relates them all
   to each other, whatever their widths, and however many iterations each side makes. */
#include "lctrs-core/search/invariants/guess.h"

#include "lctrs-core/rewrite/position.h"
#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

enum { NARROW = 32, WIDE = 64 };

typedef struct {
  const Refinement *run;
  const CutPoint *cut;
  const Guess *guess;
} Iteration;

static Term *scalar_step(const Refinement *run, const CutPoint *cut, Term *head, Term *back) {
  Term *step = linear_subtract(run->terms, back, head);
  return carried_is_fixed(run, cut, step) ? step : NULL;
}

static Term *lane_steps(const Refinement *run, const CutPoint *cut, Term *head, Term *back,
                        unsigned width) {
  Terms *terms = run->terms;
  Term *steps = NULL;
  for (unsigned low = 0; low < head->width; low += width) {
    Term *step = scalar_step(run, cut, bits_extract(terms, head, low, width),
                             bits_extract(terms, back, low, width));
    if (!step)
      return NULL;
    steps = term_cons(terms, step, steps ? steps : terms->nil);
  }
  return steps;
}

Term *counting_step(const Refinement *run, const CutPoint *cut, Term *head, Term *back) {
  if (!head || !back || head->width < 2 || !term_same_sort(head, back) || head == back)
    return NULL;
  Term *step = head->width <= WIDE ? scalar_step(run, cut, head, back) : NULL;
  for (unsigned width = 8; !step && back->op == OP_CONCAT && width <= WIDE; width *= 2)
    if (head->width % width == 0)
      step = lane_steps(run, cut, head, back, width);
  return step;
}

static Term *step_of(const Iteration *iteration, const Carried *carried) {
  const CutPoint *cut = iteration->cut;
  if (!cut->backs[carried->side].path)
    return NULL;
  return counting_step(iteration->run, cut,
                       position_get(cut->heads[carried->side], carried->position),
                       carried_value_in(cut->backs, carried));
}

static int64_t signed_value(const Term *number) {
  return number && term_is_small(number) && number->width <= WIDE
             ? sign_extended(number->value, number->width)
             : 0;
}

static uint64_t slope(const Iteration *iteration, Term *term, int depth) {
  Term *const *args = term->args;
  if (term == iteration->guess->counter)
    return 1;
  if (depth == 0 || !(term->flags & TERM_HAS_VARIABLE))
    return 0;
  uint64_t sum = 0;
  switch (term->op) {
  case OP_VARIABLE:
    VECTOR_EACH (carried, iteration->guess->positions)
      if (carried->variable == term)
        return (uint64_t)signed_value(step_of(iteration, carried));
    return 0;
  case OP_ADD:
    for (unsigned i = 0; i < term->arity; i++)
      sum += slope(iteration, args[i], depth - 1);
    return sum;
  case OP_MULTIPLY:
    return (uint64_t)signed_value(args[0]) * slope(iteration, args[1], depth - 1);
  case OP_CONCAT:
    if (args[1]->op == OP_NUMBER && args[1]->width < WIDE)
      return slope(iteration, args[0], depth - 1) << args[1]->width;
    return args[0]->op == OP_NUMBER ? slope(iteration, args[1], depth - 1) : 0;
  case OP_EXTRACT:
    return args[1]->value == 0 ? slope(iteration, args[0], depth - 1) : 0;
  case OP_SEXT:
    return slope(iteration, args[0], depth - 1);
  default:
    return 0;
  }
}

int64_t counting_slope(const Refinement *run, const CutPoint *cut, const Guess *guess, Term *term) {
  if (!term->width || term->width > WIDE)
    return 0;
  return sign_extended(slope(&(Iteration){run, cut, guess}, term, GUESS_SLOPE_DEPTH), term->width);
}

/* Whether all that changes in a term is seen by its slope. */
static bool is_affine(const Iteration *iteration, Term *term) {
  if (carried_is_fixed(iteration->run, iteration->cut, term))
    return true;
  if (term->op == OP_VARIABLE)
    return slope(iteration, term, 1) != 0;
  bool all = term->op == OP_ADD || term->op == OP_MULTIPLY || term->op == OP_SEXT ||
             term->op == OP_CONCAT || term->op == OP_EXTRACT;
  for (unsigned i = 0; all && i < term->arity; i++)
    all = is_affine(iteration, term->args[i]);
  return all;
}

bool counting_decides(const Refinement *run, const CutPoint *cut, const Guess *guess, Term *test) {
  const Term *atom = test->op == OP_NOT ? test->args[0] : test;
  Iteration iteration = {run, cut, guess};
  return (atom->op == OP_ULT || atom->op == OP_SLT || atom->op == OP_EQUAL) &&
         atom->args[0]->width && !carried_is_fixed(run, cut, test) &&
         is_affine(&iteration, atom->args[0]) && is_affine(&iteration, atom->args[1]);
}

/* The number of the first iteration in which a test fails, or NULL. */
static Term *limit_of(const Iteration *iteration, Term *test) {
  Terms *terms = iteration->run->terms;
  bool negated = test->op == OP_NOT;
  const Term *atom = negated ? test->args[0] : test;
  bool is_order = atom->op == OP_ULT || atom->op == OP_SLT;
  if (!(is_order || (atom->op == OP_EQUAL && negated)) || !atom->args[0]->width)
    return NULL;
  /* The test goes on while `low` is below `high`. */
  Term *low = atom->args[negated];
  Term *high = atom->args[!negated];
  int64_t closing = counting_slope(iteration->run, iteration->cut, iteration->guess,
                                   linear_subtract(terms, low, high));
  if (closing == 0 || closing == INT64_MIN || (is_order && closing < 0) ||
      !is_affine(iteration, low) || !is_affine(iteration, high))
    return NULL;
  Table first = carried_values(terms, iteration->guess, iteration->cut, iteration->cut->entries);
  Term *gap = rewrite_substitute(
      terms, closing > 0 ? linear_subtract(terms, high, low) : linear_subtract(terms, low, high),
      &first);
  Term *starts = rewrite_substitute(terms, test, &first);
  table_free(&first);
  Term *divisor = term_number(terms, gap->width, closing > 0 ? closing : -closing);
  if (!is_order)
    return bitwise_divide(terms, OP_UDIV, gap, divisor);
  Term *iterations =
      bitwise_divide(terms, OP_UDIV, linear_offset(terms, gap, closing - !negated), divisor);
  if (!iteration->guess->may_start_late && starts != terms->no)
    return iterations;
  return logic_ite(terms, starts, iterations, term_number(terms, gap->width, 0));
}

Ending counting_last_iteration(const Refinement *run, const CutPoint *cut, const Guess *guess,
                               int side) {
  TermVector tests = {0};
  if (cut->backs[side].path)
    logic_conjuncts(path_beyond(run->terms, cut->backs[side].path, cut->entries[side].path),
                    &tests);
  Ending best = {0};
  VECTOR_EACH (test, tests) {
    Term *limit = limit_of(&(Iteration){run, cut, guess}, *test);
    if (limit && carried_is_fixed(run, cut, limit) &&
        (!best.iteration || (limit->op == OP_NUMBER && (best.iteration->op != OP_NUMBER ||
                                                        limit->value < best.iteration->value))))
      best = (Ending){limit, *test};
  }
  VECTOR_FREE(tests);
  return best;
}

/* The side whose tests say most: a unsplit side has taken on some of the other's. */
static Ending best_limit(const Iteration *iteration) {
  const Guess *guess = iteration->guess;
  bool follows = guess->is_split || guess_is_unrolled(guess);
  int side = follows ? !guess->unsplit : LEFT;
  Ending limit = counting_last_iteration(iteration->run, iteration->cut, guess, side);
  return limit.iteration ? limit
                         : counting_last_iteration(iteration->run, iteration->cut, guess, !side);
}

/* A narrow counter lets the simplifier see that an index stays within its object. */
static Term *new_counter(Search *search, const Iteration *iteration) {
  Terms *terms = search->terms;
  Term *limit = best_limit(iteration).iteration;
  bool is_narrow = limit && bounds_of(terms, limit).umax <= low_bits(NARROW);
  Term *name[] = {term_id(terms, "round"),
                  term_int(terms, iteration->guess - search->guesses.items)};
  return term_variable(terms, term_list(terms, 2, name), terms_sort(terms, SORT_BITS),
                       is_narrow ? NARROW : WIDE);
}

static Term *advanced(Terms *terms, Term *start, Term *step, Term *counter) {
  if (!term_is_cons(step))
    return linear_add(terms, start,
                      linear_multiply(terms, step, bits_zext(terms, counter, step->width)));
  unsigned width = step->args[0]->width;
  Term *lane = advanced(terms, bits_extract(terms, start, start->width - width, width),
                        step->args[0], counter);
  if (width == start->width)
    return lane;
  Term *rest = bits_extract(terms, start, 0, start->width - width);
  return bits_concat(terms, lane, advanced(terms, rest, step->args[1], counter));
}

static bool define_positions(Search *search, const Iteration *iteration, Guess *guess) {
  bool changed = false;
  VECTOR_EACH (carried, guess->positions)
    if (!carried->counted)
      carried->step = step_of(iteration, carried);
  VECTOR_EACH (carried, guess->positions) {
    if (carried->counted || !carried->step)
      continue;
    guess->counter = guess->counter ? guess->counter : new_counter(search, iteration);
    Term *definition = advanced(search->terms, carried->initial, carried->step, guess->counter);
    if (carried->side == RIGHT && carried_is_shared(guess, carried) &&
        carried_find(guess, LEFT, carried->position)->step == carried->step)
      VECTOR_PUSH(carried->candidates, definition);
    else
      carried_define(carried, definition);
    carried->counted = changed = true;
    Carried *relative = carried_find(guess, RIGHT, carried->position);
    if (relative && !relative->step && carried_is_shared(guess, relative))
      relative->chosen++;
  }
  return changed;
}

static bool counts_differently(const Iteration *iteration) {
  VECTOR_EACH (carried, iteration->guess->positions) {
    const Carried *relative = carried_find(iteration->guess, !carried->side, carried->position);
    Term *step = step_of(iteration, carried);
    if (step && (!relative || step_of(iteration, relative) != step))
      return true;
  }
  return false;
}

unsigned counting_steppers(const Refinement *run, const CutPoint *cut, const Guess *guess) {
  unsigned count = 0;
  VECTOR_EACH (carried, guess->positions)
    count += carried->side == LEFT && step_of(&(Iteration){run, cut, guess}, carried);
  return count;
}

bool counting_is_needed(const Search *search, const Refinement *run) {
  if (run->executors[RIGHT].unbounded)
    return true;
  for (unsigned i = 0; run->cuts[i].loop; i++) {
    const Guess *guess = search_guess(search, i);
    if (counts_differently(&(Iteration){run, &run->cuts[i], guess}))
      return true;
  }
  return false;
}

bool counting_starts_later(const Search *search, const Refinement *run) {
  for (unsigned i = 0; run->cuts[i].loop; i++) {
    const State *entries = run->cuts[i].entries;
    if (!entries[LEFT].path || !entries[RIGHT].path)
      continue;
    VECTOR_EACH (carried, search_guess(search, i)->positions) {
      Term *left = position_get(entries[LEFT].configuration, carried->position);
      Term *right = position_get(entries[RIGHT].configuration, carried->position);
      if (left && right && left != right && left->width && left->width == right->width &&
          linear_subtract(run->terms, right, left)->op == OP_NUMBER)
        return true;
    }
  }
  return false;
}

bool counting_define(Search *search, const Refinement *run) {
  bool changed = false;
  for (unsigned i = 0; run->cuts[i].loop; i++) {
    const CutPoint *cut = &run->cuts[i];
    Guess *guess = search_guess(search, i);
    Iteration iteration = {run, cut, guess};
    if (guess->counts && cut->backs[LEFT].path &&
        (guess->counter || !guess->counts_if_changed || counts_differently(&iteration)))
      changed |= define_positions(search, &iteration, guess);
  }
  return changed;
}

static void find_endings(const Iteration *iteration, Guess *guess) {
  Terms *terms = iteration->run->terms;
  const CutPoint *cut = iteration->cut;
  guess->endings.count = 0;
  for (int side = LEFT; side < SIDES; side++)
    for (const Path *path = cut->backs[side].path; path && path != cut->entries[side].path;
         path = path->parent)
      if (counting_decides(iteration->run, cut, guess, path->condition))
        VECTOR_PUSH(guess->endings, logic_not(terms, path->condition));
}

static bool limit_counter(const Iteration *iteration, Guess *guess) {
  Terms *terms = iteration->run->terms;
  Term *last = guess->last;
  unsigned endings = guess->endings.count;
  guess->limit = guess->has_no_limit ? (Ending){0} : best_limit(iteration);
  guess->last = NULL;
  if (guess->limit.iteration && !guess->counts_if_changed && !guess->has_no_last) {
    guess->last = bits_zext(terms, guess->limit.iteration, guess->counter->width);
    find_endings(iteration, guess);
  }
  return guess->last != last || guess->endings.count != endings;
}

bool counting_limit(Search *search, const Refinement *run) {
  bool changed = false;
  for (unsigned i = 0; run->cuts[i].loop; i++) {
    Guess *guess = search_guess(search, i);
    if (guess->counter)
      changed |= limit_counter(&(Iteration){run, &run->cuts[i], guess}, guess);
  }
  return changed;
}

Term *counting_remainder(Terms *terms, const Guess *guess, Term **invariant) {
  Term *limit = guess->limit.iteration;
  unsigned width = limit->width > guess->counter->width ? limit->width : guess->counter->width;
  Term *counter = bits_zext(terms, guess->counter, width);
  limit = bits_zext(terms, limit, width);
  *invariant = compare_at_most(terms, OP_ULT, counter, limit);
  Term *test = guess->limit.test;
  bool is_order = (test->op == OP_NOT ? test->args[0] : test)->op != OP_EQUAL;
  /* The bound is right only if an iteration before the first would have passed the test. */
  if (is_order && !guess->may_start_late && limit->op != OP_NUMBER)
    *invariant = logic_and(
        terms, *invariant,
        rewrite_replace(terms, test, guess->counter, linear_offset(terms, guess->counter, -1)));
  return linear_subtract(terms, limit, counter);
}
