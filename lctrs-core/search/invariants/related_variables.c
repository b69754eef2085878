/* The two sides may compute where a loop starts in quite different ways. If a counted position of
   the right is put in the left side's terms, that difference is proved away once, on entry. */
#include "lctrs-core/search/invariants/valuation.h"

#include "lctrs-core/rewrite/position.h"
#include "lctrs-core/theory/memory.h"
#include "limits/limits.h"

typedef struct {
  Terms *terms;
  const Refinement *run;
  const CutPoint *cut;
  const Guess *guess;
  Table seen;
  TermVector movers; /* The numbers of the left side that depend on the counter. */
  Valuations valuations;
} Matcher;

static void add_mover(Matcher *matcher, Term *term) {
  if (matcher->movers.count < GUESS_RELATED &&
      counting_slope(matcher->run, matcher->cut, matcher->guess, term))
    VECTOR_PUSH(matcher->movers, term);
}

static void collect_addresses(Matcher *matcher, Term *term) {
  if (!(cut_mentioned(matcher->run, term) & matcher->cut->self) || term->op == OP_VARIABLE ||
      table_get(&matcher->seen, term, NULL))
    return;
  table_put(&matcher->seen, term, NULL, term);
  for (unsigned i = 0; i < term->arity; i++)
    collect_addresses(matcher, term->args[i]);
  if (term->op == OP_LOAD || term->op == OP_WRITE)
    add_mover(matcher, term->args[MEMORY_ADDRESS]);
}

static Term *start_of(const Matcher *matcher, Term *term) {
  Term *counter = matcher->guess->counter;
  return rewrite_replace(matcher->terms, term, counter,
                         term_number(matcher->terms, counter->width, 0));
}

/* The same number in the left side's terms, or as it is. */
static Term *relative_of(Matcher *matcher, Term *value) {
  Terms *terms = matcher->terms;
  Term *start = start_of(matcher, value);
  Term *moved = linear_subtract(terms, value, start);
  Term *relative = value;
  uint64_t nearest = GUESS_DISTANCE;
  VECTOR_EACH (mover, matcher->movers) {
    Term *theirs = (*mover)->width < value->width ? NULL : start_of(matcher, *mover);
    if (!theirs || !carried_is_fixed(matcher->run, matcher->cut, theirs))
      continue;
    theirs = bits_extract(terms, theirs, 0, value->width);
    uint64_t distance = 0;
    if (linear_distance(start, theirs, &distance))
      return value;
    Term *gap = valuations_distance(&matcher->valuations, start, theirs);
    if (gap && (distance = (uint64_t)llabs(sign_extended(gap->value, gap->width))) < nearest) {
      nearest = distance;
      relative = linear_sum(terms, 3, (Term *[]){theirs, gap, moved});
    }
  }
  return relative;
}

static Term *relative_lanes(Matcher *matcher, Term *value, const Term *step) {
  if (!term_is_cons(step))
    return relative_of(matcher, value);
  Terms *terms = matcher->terms;
  unsigned rest = value->width - step->args[0]->width;
  Term *lane = relative_of(matcher, bits_extract(terms, value, rest, step->args[0]->width));
  return rest ? bits_concat(
                    terms, lane,
                    relative_lanes(matcher, bits_extract(terms, value, 0, rest), step->args[1]))
              : lane;
}

static bool is_due(const Guess *guess, const Carried *carried) {
  return carried->side == RIGHT && carried->counted && !carried->related &&
         !carried_is_free(carried) && !carried_is_shared(guess, carried);
}

static bool match_loop(Search *search, const Refinement *run, const CutPoint *cut, Guess *guess) {
  bool any = false;
  VECTOR_EACH (carried, guess->positions)
    any |= is_due(guess, carried);
  if (!any)
    return false;
  Matcher matcher = {search->terms, run, cut, guess,
                     .valuations = valuations_new(search, run, cut)};
  VECTOR_EACH (carried, guess->positions)
    if (carried->side == LEFT && carried->counted && !carried_is_free(carried))
      add_mover(&matcher, position_get(cut->heads[LEFT], carried->position));
  collect_addresses(&matcher, cut->backs[LEFT].configuration);
  bool changed = false;
  VECTOR_EACH (carried, guess->positions) {
    if (!is_due(guess, carried))
      continue;
    carried->related = true;
    Term *value = position_get(cut->heads[RIGHT], carried->position);
    Term *relative = relative_lanes(&matcher, value, carried->step);
    if (relative == value)
      continue;
    Term *own = carried->candidates.items[carried->chosen];
    carried_define(carried, relative);
    VECTOR_PUSH(carried->candidates, own);
    changed = true;
  }
  valuations_free(&matcher.valuations);
  table_free(&matcher.seen);
  VECTOR_FREE(matcher.movers);
  return changed;
}

bool related_variables_explain(Search *search, const Refinement *run) {
  Scope stale = 0;
  for (unsigned i = 0; run->cuts[i].loop; i++) {
    const CutPoint *cut = &run->cuts[i];
    if (cut->backs[LEFT].path && cut->backs[RIGHT].path && !(cut->entries[LEFT].scope & stale) &&
        match_loop(search, run, cut, search_guess(search, i)))
      stale |= cut->self;
  }
  return stale != 0;
}
