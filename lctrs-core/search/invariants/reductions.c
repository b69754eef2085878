/* One side may keep an accumulator in several parts: in the lanes of vectors, or in slots that take
   turns. The other side's accumulator is then those parts folded together. */
#include "lctrs-core/search/invariants/valuation.h"

#include "lctrs-core/rewrite/position.h"
#include "lctrs-core/theory/theory.h"

typedef enum {
  FOLD_ADD,
  FOLD_XOR,
  FOLD_OR,
  FOLD_AND,
  FOLD_MAXIMUM,
  FOLD_MINIMUM,
  FOLD_UNSIGNED_MAXIMUM,
  FOLD_UNSIGNED_MINIMUM,
  FOLD_MULTIPLY,
  FOLDS
} Fold;

enum { MAX_PERIOD = 8, MAX_SLOTS_TRIED = 24 };

/* A lane in some round, in the first and in the next. */
typedef struct {
  Term *now, *first, *next;
  unsigned holder, place;
} Lane;

typedef struct {
  Terms *terms;
  const Cut *cut;
  Guess *guess;
  Varying *whole;
  VECTOR(Lane) lanes;
  Valuations *valuations;
} Folder;

/* The lanes of one holder, or of all, whose place is `phase` modulo `period`. */
typedef struct {
  unsigned holder, period, phase;
} Choice;

enum { EVERY_HOLDER = ~0U >> 1 };

static bool is_chosen(const Lane *lane, Choice choice) {
  return (choice.holder == EVERY_HOLDER || lane->holder == choice.holder) &&
         lane->place % choice.period == choice.phase;
}

static Term *combine(Terms *terms, Fold fold, Term *a, Term *b) {
  static const Op ops[] = {OP_ADD, OP_BITS_XOR, OP_BITS_OR, OP_BITS_AND, OP_SLT,
                           OP_SLT, OP_ULT,      OP_ULT,     OP_MULTIPLY};
  if (ops[fold] != OP_SLT && ops[fold] != OP_ULT)
    return theory_apply(terms, ops[fold], 2, (Term *[]){a, b});
  bool is_maximum = fold == FOLD_MAXIMUM || fold == FOLD_UNSIGNED_MAXIMUM;
  return logic_ite(terms, compare_less(terms, ops[fold], is_maximum ? a : b, is_maximum ? b : a), b,
                   a);
}

/* Sets the definition, and what it comes to in the next round. */
static void fold_lanes(const Folder *folder, Fold fold, Choice choice, Term **now, Term **next) {
  Terms *terms = folder->terms;
  Term *start =
      slot_get(folder->cut->entries[folder->whole->side].configuration, folder->whole->slot);
  Term *first = *now = *next = NULL;
  VECTOR_EACH (lane, folder->lanes) {
    if (!is_chosen(lane, choice))
      continue;
    first = first ? combine(terms, fold, first, lane->first) : lane->first;
    *now = *now ? combine(terms, fold, *now, lane->now) : lane->now;
    *next = *next ? combine(terms, fold, *next, lane->next) : lane->next;
  }
  if (!first || first == start || valuations_agree(folder->valuations, first, start))
    return;
  /* The other side may put in the first value only after the loop. */
  Term *rest = fold == FOLD_ADD   ? linear_subtract(terms, start, first)
               : fold == FOLD_XOR ? combine(terms, fold, start, first)
                                  : start;
  *now = combine(terms, fold, *now, rest);
  *next = combine(terms, fold, *next, rest);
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

/* Partial sums may overflow where the whole does not, unless each round adds little to them, or
   nothing negative. */
static void bound_lanes(const Folder *folder, Choice choice) {
  Terms *terms = folder->terms;
  Guess *guess = folder->guess;
  unsigned width = folder->whole->variable->width;
  Term *total = term_number(terms, 64, 0);
  Term *bounded = terms->yes;
  Term *positive = terms->yes;
  VECTOR_EACH (lane, folder->lanes) {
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

static bool try_choice(const Folder *folder, Choice choice) {
  Varying *whole = folder->whole;
  Term *next = slot_get(folder->cut->backs[whole->side].configuration, whole->slot);
  for (Fold fold = 0; fold < FOLDS; fold++) {
    Term *definition = NULL;
    Term *theirs = NULL;
    fold_lanes(folder, fold, choice, &definition, &theirs);
    if (definition &&
        valuations_agree(folder->valuations,
                         rewrite_replace(folder->terms, next, whole->variable, definition),
                         theirs)) {
      slots_define(whole, definition);
      if (fold == FOLD_ADD)
        bound_lanes(folder, choice);
      return true;
    }
  }
  return false;
}

static bool depends_on(Terms *terms, Term *term, Term *variable) {
  return term &&
         rewrite_replace(terms, term, variable, term_number(terms, variable->width, 0)) != term;
}

static bool accumulates(Terms *terms, const Cut *cut, const Varying *varying) {
  return varying->variable->width && !varying->counted &&
         slot_get(cut->heads[varying->side], varying->slot) == varying->variable &&
         depends_on(terms, slots_value_in(cut->backs, varying), varying->variable);
}

/* Slots that end alike hold the same part of a value. */
static const Term *last_step(const Term *slot) {
  while (term_is_cons(slot) && term_is_cons(slot->args[1]))
    slot = slot->args[1];
  return slot;
}

/* Returns the number of holders. */
static unsigned list_lanes(Folder *folder, const Guess *guess) {
  Terms *terms = folder->terms;
  const Cut *cut = folder->cut;
  unsigned width = folder->whole->variable->width;
  unsigned holders = 0;
  VECTOR_EACH (part, guess->slots) {
    if (part->side == folder->whole->side || !accumulates(terms, cut, part) ||
        part->variable->width % width || holders == MAX_SLOTS_TRIED ||
        last_step(folder->whole->slot) != last_step(part->slot))
      continue;
    Term *first = slot_get(cut->entries[part->side].configuration, part->slot);
    Term *next = slot_get(cut->backs[part->side].configuration, part->slot);
    for (unsigned low = 0; low < part->variable->width; low += width)
      VECTOR_PUSH(folder->lanes,
                  {bits_extract(terms, part->variable, low, width),
                   bits_extract(terms, first, low, width), bits_extract(terms, next, low, width),
                   holders, folder->lanes.count});
    holders++;
  }
  return holders;
}

static bool explain(Folder *folder, const Guess *guess) {
  unsigned holders = list_lanes(folder, guess);
  for (unsigned period = 1; period <= MAX_PERIOD && period <= folder->lanes.count; period++)
    for (unsigned phase = 0; phase < period; phase++) {
      if (try_choice(folder, (Choice){EVERY_HOLDER, period, phase}))
        return true;
      for (unsigned holder = 0; holders > 1 && holder < holders; holder++)
        if (try_choice(folder, (Choice){holder, period, phase}))
          return true;
    }
  return false;
}

static bool explain_loop(Search *search, const Refinement *run, const Cut *cut, Guess *guess) {
  int side = guess->strides[LEFT] > guess->strides[RIGHT] ? LEFT : RIGHT;
  Valuations valuations = {0};
  bool changed = false;
  VECTOR_EACH (whole, guess->slots) {
    if (whole->side != side || whole->folded || !accumulates(search->terms, cut, whole) ||
        whole->variable->width > 64)
      continue;
    whole->folded = true;
    if (!valuations.run)
      valuations = valuations_new(search, run, cut);
    Folder folder = {search->terms, cut, guess, whole, .valuations = &valuations};
    changed |= explain(&folder, guess);
    VECTOR_FREE(folder.lanes);
  }
  valuations_free(&valuations);
  return changed;
}

bool folds_explain(Search *search, const Refinement *run) {
  Scope stale = 0;
  for (unsigned i = 0; run->cuts[i].loop; i++) {
    const Cut *cut = &run->cuts[i];
    Guess *guess = search_guess(search, i);
    if (cut->backs[LEFT].path && cut->backs[RIGHT].path && !(cut->entries[LEFT].scope & stale) &&
        guess_is_strided(guess) && explain_loop(search, run, cut, guess))
      stale |= cut->self;
  }
  return stale != 0;
}
