/* The two sides may compute where a loop starts in quite different ways. If a counted slot of the
   right is put in the left side's terms, that difference is proved away once, on entry. */
#include "lctrs-core/search/invariants/valuation.h"

#include "lctrs-core/rewrite/position.h"
#include "lctrs-core/theory/memory.h"

enum { MAX_MOVERS = 200, NEAR = 4096 };

typedef struct {
  Terms *terms;
  const Refinement *run;
  const Cut *cut;
  const Guess *guess;
  Table seen;
  TermVector movers; /* The numbers of the left side that depend on the counter. */
  Valuations valuations;
} Matcher;

static void add_mover(Matcher *matcher, Term *term) {
  if (matcher->movers.count < MAX_MOVERS &&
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
static Term *twin_of(Matcher *matcher, Term *value) {
  Terms *terms = matcher->terms;
  Term *start = start_of(matcher, value);
  Term *moved = linear_subtract(terms, value, start);
  Term *twin = value;
  uint64_t nearest = NEAR;
  VECTOR_EACH (mover, matcher->movers) {
    Term *theirs = (*mover)->width < value->width ? NULL : start_of(matcher, *mover);
    if (!theirs || !slots_is_fixed(matcher->run, matcher->cut, theirs))
      continue;
    theirs = bits_extract(terms, theirs, 0, value->width);
    uint64_t distance = 0;
    if (linear_distance(start, theirs, &distance))
      return value;
    Term *gap = valuations_distance(&matcher->valuations, start, theirs);
    if (gap && (distance = (uint64_t)llabs(sign_extended(gap->value, gap->width))) < nearest) {
      nearest = distance;
      twin = linear_sum(terms, 3, (Term *[]){theirs, gap, moved});
    }
  }
  return twin;
}

static Term *twin_lanes(Matcher *matcher, Term *value, const Term *step) {
  if (!term_is_cons(step))
    return twin_of(matcher, value);
  Terms *terms = matcher->terms;
  unsigned rest = value->width - step->args[0]->width;
  Term *lane = twin_of(matcher, bits_extract(terms, value, rest, step->args[0]->width));
  return rest ? bits_concat(terms, lane,
                            twin_lanes(matcher, bits_extract(terms, value, 0, rest), step->args[1]))
              : lane;
}

static bool is_due(const Guess *guess, const Varying *varying) {
  return varying->side == RIGHT && varying->counted && !varying->twinned &&
         !varying_is_free(varying) && !slots_is_shared(guess, varying);
}

static bool match_loop(Search *search, const Refinement *run, const Cut *cut, Guess *guess) {
  bool any = false;
  VECTOR_EACH (varying, guess->slots)
    any |= is_due(guess, varying);
  if (!any)
    return false;
  Matcher matcher = {search->terms, run, cut, guess,
                     .valuations = valuations_new(search, run, cut)};
  VECTOR_EACH (varying, guess->slots)
    if (varying->side == LEFT && varying->counted && !varying_is_free(varying))
      add_mover(&matcher, slot_get(cut->heads[LEFT], varying->slot));
  collect_addresses(&matcher, cut->backs[LEFT].configuration);
  bool changed = false;
  VECTOR_EACH (varying, guess->slots) {
    if (!is_due(guess, varying))
      continue;
    varying->twinned = true;
    Term *value = slot_get(cut->heads[RIGHT], varying->slot);
    Term *twin = twin_lanes(&matcher, value, varying->step);
    if (twin == value)
      continue;
    Term *own = varying->candidates.items[varying->chosen];
    slots_define(varying, twin);
    VECTOR_PUSH(varying->candidates, own);
    changed = true;
  }
  valuations_free(&matcher.valuations);
  table_free(&matcher.seen);
  VECTOR_FREE(matcher.movers);
  return changed;
}

bool twins_explain(Search *search, const Refinement *run) {
  Scope stale = 0;
  for (unsigned i = 0; run->cuts[i].loop; i++) {
    const Cut *cut = &run->cuts[i];
    if (cut->backs[LEFT].path && cut->backs[RIGHT].path && !(cut->entries[LEFT].scope & stale) &&
        match_loop(search, run, cut, search_guess(search, i)))
      stale |= cut->self;
  }
  return stale != 0;
}
