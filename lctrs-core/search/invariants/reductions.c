/* One side may keep an accumulator in several parts: in the lanes of vectors, or in positions that
   take turns. The other side's accumulator is then those parts combined. */
#include "lctrs-core/search/invariants/valuation.h"

#include "lctrs-core/rewrite/position.h"
#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

typedef enum {
  REDUCTION_ADD,
  REDUCTION_XOR,
  REDUCTION_OR,
  REDUCTION_AND,
  REDUCTION_MAXIMUM,
  REDUCTION_MINIMUM,
  REDUCTION_UNSIGNED_MAXIMUM,
  REDUCTION_UNSIGNED_MINIMUM,
  REDUCTION_MULTIPLY,
  REDUCTIONS
} Reduction;

/* A lane in some iteration, in the first and in the next. */
typedef struct {
  Term *now, *first, *next;
  unsigned holder, place;
} Lane;

typedef struct {
  Terms *terms;
  const CutPoint *cut;
  Guess *guess;
  Carried *whole;
  VECTOR(Lane) lanes;
  Valuations *valuations;
} Reducer;

/* The lanes of one holder, or of all, whose place is `phase` modulo `period`. */
typedef struct {
  unsigned holder, period, phase;
} Choice;

enum { EVERY_HOLDER = ~0U >> 1 };

static bool is_chosen(const Lane *lane, Choice choice) {
  return (choice.holder == EVERY_HOLDER || lane->holder == choice.holder) &&
         lane->place % choice.period == choice.phase;
}

static Term *combine(Terms *terms, Reduction reduction, Term *a, Term *b) {
  static const Op ops[] = {OP_ADD, OP_BITS_XOR, OP_BITS_OR, OP_BITS_AND, OP_SLT,
                           OP_SLT, OP_ULT,      OP_ULT,     OP_MULTIPLY};
  if (ops[reduction] != OP_SLT && ops[reduction] != OP_ULT)
    return theory_apply(terms, ops[reduction], 2, (Term *[]){a, b});
  bool is_maximum = reduction == REDUCTION_MAXIMUM || reduction == REDUCTION_UNSIGNED_MAXIMUM;
  return logic_ite(
      terms, compare_less(terms, ops[reduction], is_maximum ? a : b, is_maximum ? b : a), b, a);
}

/* Sets the definition, and what it comes to in the next iteration. */
static void reduction_lanes(const Reducer *reducer, Reduction reduction, Choice choice, Term **now,
                            Term **next) {
  Terms *terms = reducer->terms;
  Term *start = position_get(reducer->cut->entries[reducer->whole->side].configuration,
                             reducer->whole->position);
  Term *first = *now = *next = NULL;
  VECTOR_EACH (lane, reducer->lanes) {
    if (!is_chosen(lane, choice))
      continue;
    first = first ? combine(terms, reduction, first, lane->first) : lane->first;
    *now = *now ? combine(terms, reduction, *now, lane->now) : lane->now;
    *next = *next ? combine(terms, reduction, *next, lane->next) : lane->next;
  }
  if (!first || first == start || valuations_agree(reducer->valuations, first, start))
    return;
  /* The other side may put in the first value only after the loop. */
  Term *rest = reduction == REDUCTION_ADD   ? linear_subtract(terms, start, first)
               : reduction == REDUCTION_XOR ? combine(terms, reduction, start, first)
                                            : start;
  *now = combine(terms, reduction, *now, rest);
  *next = combine(terms, reduction, *next, rest);
}

/* The least and the most that a sum can come to, unless that is nearly anything. */
static bool span_of(Terms *terms, Term *sum, int64_t *span) {
  span[0] = span[1] = 0;
  for (unsigned i = 0; i < (sum->op == OP_ADD ? sum->arity : 1U); i++) {
    Bounds bounds = bounds_of(terms, sum->op == OP_ADD ? sum->args[i] : sum);
    if (bounds.smin < INT32_MIN / 2 || bounds.smax > INT32_MAX / 2)
      return false;
    span[0] += bounds.smin;
    span[1] += bounds.smax;
  }
  return true;
}

/* Partial sums may overflow where the whole does not, unless each iteration adds little to them, or
   nothing negative. */
static void bound_lanes(const Reducer *reducer, Choice choice) {
  Terms *terms = reducer->terms;
  Guess *guess = reducer->guess;
  unsigned width = reducer->whole->variable->width;
  Term *total = term_number(terms, 64, 0);
  Term *bounded = terms->yes;
  Term *positive = terms->yes;
  VECTOR_EACH (lane, reducer->lanes) {
    int64_t span[2];
    if (!is_chosen(lane, choice))
      continue;
    if (width > 32 || !guess->counter ||
        !span_of(terms, linear_subtract(terms, lane->next, lane->now), span))
      return;
    Term *now = bits_sext(terms, lane->now, 64);
    Term *gain = linear_subtract(terms, now, bits_sext(terms, lane->first, 64));
    Term *ends[2];
    for (int i = 0; i < 2; i++)
      ends[i] = linear_multiply(terms, term_number(terms, 64, span[i]),
                                bits_zext(terms, guess->counter, 64));
    bounded = logic_all(terms, 3,
                        (Term *[]){bounded, compare_at_most(terms, OP_SLT, ends[0], gain),
                                   compare_at_most(terms, OP_SLT, gain, ends[1])});
    positive = logic_and(
        terms, positive,
        span[0] < 0 ? terms->no : compare_at_most(terms, OP_SLT, term_number(terms, 64, 0), now));
    total = linear_add(terms, total, now);
  }
  Term *most = term_number(terms, 64, (int64_t)low_bits(width - 1));
  VECTOR_PUSH(guess->reserves, bounded);
  VECTOR_PUSH(guess->reserves,
              logic_and(terms, positive, compare_at_most(terms, OP_SLT, total, most)));
}

static bool try_choice(const Reducer *reducer, Choice choice) {
  Carried *whole = reducer->whole;
  Term *next = position_get(reducer->cut->backs[whole->side].configuration, whole->position);
  for (Reduction reduction = 0; reduction < REDUCTIONS; reduction++) {
    Term *definition = NULL;
    Term *theirs = NULL;
    reduction_lanes(reducer, reduction, choice, &definition, &theirs);
    if (definition &&
        valuations_agree(reducer->valuations,
                         rewrite_replace(reducer->terms, next, whole->variable, definition),
                         theirs)) {
      carried_define(whole, definition);
      if (reduction == REDUCTION_ADD)
        bound_lanes(reducer, choice);
      return true;
    }
  }
  return false;
}

static bool depends_on(Terms *terms, Term *term, Term *variable) {
  return term &&
         rewrite_replace(terms, term, variable, term_number(terms, variable->width, 0)) != term;
}

static bool accumulates(Terms *terms, const CutPoint *cut, const Carried *carried) {
  return carried->variable->width && !carried->counted &&
         position_get(cut->heads[carried->side], carried->position) == carried->variable &&
         depends_on(terms, carried_value_in(cut->backs, carried), carried->variable);
}

/* Positions that end alike hold the same part of a value. */
static const Term *last_step(const Term *position) {
  while (term_is_cons(position) && term_is_cons(position->args[1]))
    position = position->args[1];
  return position;
}

/* Returns the number of holders. */
static unsigned list_lanes(Reducer *reducer, const Guess *guess) {
  Terms *terms = reducer->terms;
  const CutPoint *cut = reducer->cut;
  unsigned width = reducer->whole->variable->width;
  unsigned holders = 0;
  VECTOR_EACH (part, guess->positions) {
    if (part->side == reducer->whole->side || !accumulates(terms, cut, part) ||
        part->variable->width % width || holders == GUESS_REDUCTION_PARTS ||
        last_step(reducer->whole->position) != last_step(part->position))
      continue;
    Term *first = position_get(cut->entries[part->side].configuration, part->position);
    Term *next = position_get(cut->backs[part->side].configuration, part->position);
    for (unsigned low = 0; low < part->variable->width; low += width)
      VECTOR_PUSH(reducer->lanes,
                  {bits_extract(terms, part->variable, low, width),
                   bits_extract(terms, first, low, width), bits_extract(terms, next, low, width),
                   holders, reducer->lanes.count});
    holders++;
  }
  return holders;
}

static bool explain(Reducer *reducer, const Guess *guess) {
  unsigned holders = list_lanes(reducer, guess);
  for (unsigned period = 1; period <= GUESS_REDUCTION_PERIOD && period <= reducer->lanes.count;
       period++)
    for (unsigned phase = 0; phase < period; phase++) {
      if (try_choice(reducer, (Choice){EVERY_HOLDER, period, phase}))
        return true;
      for (unsigned holder = 0; holders > 1 && holder < holders; holder++)
        if (try_choice(reducer, (Choice){holder, period, phase}))
          return true;
    }
  return false;
}

static bool explain_loop(Search *search, const Refinement *run, const CutPoint *cut, Guess *guess) {
  int side = guess->unroll_factors[LEFT] > guess->unroll_factors[RIGHT] ? LEFT : RIGHT;
  Valuations valuations = {0};
  bool changed = false;
  VECTOR_EACH (whole, guess->positions) {
    if (whole->side != side || whole->reduced || !accumulates(search->terms, cut, whole) ||
        whole->variable->width > 64)
      continue;
    whole->reduced = true;
    if (!valuations.run)
      valuations = valuations_new(search, run, cut);
    Reducer reducer = {search->terms, cut, guess, whole, .valuations = &valuations};
    changed |= explain(&reducer, guess);
    VECTOR_FREE(reducer.lanes);
  }
  valuations_free(&valuations);
  return changed;
}

bool reductions_explain(Search *search, const Refinement *run) {
  Scope stale = 0;
  for (unsigned i = 0; run->cuts[i].loop; i++) {
    const CutPoint *cut = &run->cuts[i];
    Guess *guess = search_guess(search, i);
    if (cut->backs[LEFT].path && cut->backs[RIGHT].path && !(cut->entries[LEFT].scope & stale) &&
        guess_is_unrolled(guess) && explain_loop(search, run, cut, guess))
      stale |= cut->self;
  }
  return stale != 0;
}
