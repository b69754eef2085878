/* One side may fill or copy in one step a range that the other goes through in a loop. The memory
   in an iteration is then one in which the part so far has been filled or copied. */
#include "lctrs-core/search/invariants/guess.h"

#include "lctrs-core/rewrite/position.h"
#include "lctrs-core/theory/memory.h"
#include "limits/limits.h"

#include <string.h>

typedef struct {
  Search *search;
  Terms *terms;
  const Refinement *run;
  const CutPoint *cut;
  Guess *guess;
} Ranger;

/* What an iteration writes side by side: bytes of `source`, from `from` on. */
typedef struct {
  Term *address, *readers, *source, *from;
  uint64_t size;
} Strip;

typedef struct {
  Strip items[GUESS_RANGES];
  unsigned count;
} Strips;

static int64_t slope_of(const Ranger *ranger, Term *term) {
  return counting_slope(ranger->run, ranger->cut, ranger->guess, term);
}

/* The lowest address that the iterations so far have covered, with `size` bytes at `address` in
 * each.
 */
static Term *start_of(const Ranger *ranger, Term *address, uint64_t size) {
  Terms *terms = ranger->terms;
  Term *counter = ranger->guess->counter;
  return slope_of(ranger, address) < 0
             ? linear_offset(terms, address, (int64_t)size)
             : rewrite_replace(terms, address, counter, term_number(terms, counter->width, 0));
}

static Term *length_of(const Ranger *ranger, uint64_t size) {
  Terms *terms = ranger->terms;
  return linear_multiply(terms, term_number(terms, 64, (int64_t)size),
                         bits_zext(terms, ranger->guess->counter, 64));
}

static bool is_seamless(const Ranger *ranger, Term *address, uint64_t size) {
  int64_t slope = slope_of(ranger, address);
  return slope == (int64_t)size || slope == -(int64_t)size;
}

/* A memory of the first iteration in place of the current one. */
static Term *as_at_first(const Ranger *ranger, Term *memory) {
  VECTOR_EACH (carried, ranger->guess->positions) {
    Term *head =
        carried->side == LEFT ? position_get(ranger->cut->heads[LEFT], carried->position) : NULL;
    for (const Term *below = memory; head; below = below->args[MEMORY_BELOW]) {
      if (below == head)
        return position_get(ranger->cut->entries[LEFT].configuration, carried->position);
      if (below->op != OP_WRITE)
        break;
    }
  }
  return carried_is_fixed(ranger->run, ranger->cut, memory) ? memory : NULL;
}

static Strip strip_of(const Ranger *ranger, const Term *write) {
  Terms *terms = ranger->terms;
  Term *value = write->args[MEMORY_VALUE];
  Strip strip = {write->args[MEMORY_ADDRESS], write->args[MEMORY_READERS],
                 .size = value->width / 8};
  if (value->op == OP_LOAD && slope_of(ranger, value->args[1]) == slope_of(ranger, strip.address)) {
    strip.source = as_at_first(ranger, value->args[0]);
    strip.from = value->args[1];
  } else if (carried_is_fixed(ranger->run, ranger->cut, value)) {
    Term *blank = theory_apply(terms, OP_BLANK, 1, (Term *[]){bits_extract(terms, value, 0, 8)});
    strip.source = memory_load(terms, blank, strip.address, strip.size) == value ? blank : NULL;
  }
  return strip;
}

/* Joins two strips if the second follows the first. */
static bool join(Strip *low, const Strip *high) {
  uint64_t distance = 0;
  if (low->source != high->source || !linear_distance(high->address, low->address, &distance) ||
      distance != low->size ||
      (low->from && !(linear_distance(high->from, low->from, &distance) && distance == low->size)))
    return false;
  low->size += high->size;
  return true;
}

static void add_strip(Strips *strips, Strip strip) {
  for (unsigned i = 0; i < strips->count; i++) {
    Strip *other = &strips->items[i];
    if (join(&strip, other) || (join(other, &strip) && (strip = *other, true))) {
      *other = strips->items[--strips->count];
      add_strip(strips, strip);
      return;
    }
  }
  if (strips->count < GUESS_RANGES)
    strips->items[strips->count++] = strip;
}

static bool right_writes_near(const Ranger *ranger, const Carried *carried, const Term *address) {
  const CutPoint *cut = ranger->cut;
  Term *memory = cut->backs[RIGHT].path
                     ? position_get(cut->backs[RIGHT].configuration, carried->position)
                     : NULL;
  for (; memory && memory->op == OP_WRITE; memory = memory->args[MEMORY_BELOW])
    if (memory->args[MEMORY_ADDRESS] == address)
      return true;
  return false;
}

/* Of the writes that only the left side makes. None unless they all are of this kind. */
static Strips find_strips(const Ranger *ranger, const Carried *carried) {
  Strips strips = {0};
  const Term *head = position_get(ranger->cut->heads[LEFT], carried->position);
  Term *memory = position_get(ranger->cut->backs[LEFT].configuration, carried->position);
  for (; memory && memory != head && memory->op == OP_WRITE; memory = memory->args[MEMORY_BELOW])
    if (!right_writes_near(ranger, carried, memory->args[MEMORY_ADDRESS]))
      add_strip(&strips, strip_of(ranger, memory));
  bool fits = memory == head;
  for (unsigned i = 0; i < strips.count; i++)
    fits = fits && strips.items[i].source &&
           is_seamless(ranger, strips.items[i].address, strips.items[i].size);
  strips.count = fits ? strips.count : 0;
  return strips;
}

static Term *with_strips(const Ranger *ranger, Term *memory, const Strips *strips) {
  for (unsigned i = 0; i < strips->count; i++) {
    const Strip *strip = &strips->items[i];
    Term *address = start_of(ranger, strip->address, strip->size);
    memory = memory_splice(
        ranger->terms,
        (Term *[]){memory, address, length_of(ranger, strip->size), strip->readers, strip->source,
                   strip->from ? start_of(ranger, strip->from, strip->size) : address});
  }
  return memory;
}

/* The splices that lead from `base` to `memory`, made on another one. NULL if more leads there. */
static Term *respliced(Terms *terms, Term *memory, const Term *base, Term *other) {
  if (memory == base || memory->op != OP_SPLICE)
    return memory == base ? other : NULL;
  Term *args[MEMORY_FROM + 1];
  memcpy(args, memory->args, sizeof args);
  args[MEMORY_BELOW] = respliced(terms, args[MEMORY_BELOW], base, other);
  return args[MEMORY_BELOW] ? memory_splice(terms, args) : NULL;
}

static bool define_memory(const Ranger *ranger, Carried *left, const Strips *strips) {
  Terms *terms = ranger->terms;
  const State *entries = ranger->cut->entries;
  Carried *right = carried_find(ranger->guess, RIGHT, left->position);
  Term *first = position_get(entries[LEFT].configuration, left->position);
  Term *theirs = right ? position_get(entries[RIGHT].configuration, left->position) : NULL;
  if (!right) {
    carried_define(left, with_strips(ranger, left->initial, strips));
  } else if (theirs == first) { /* The right side sees to the range after its loop. */
    right->chosen = right->candidates.count;
    carried_define(left,
                   with_strips(ranger,
                               memory_overlay(terms, left->initial, right->variable, left->readers),
                               strips));
  } else {
    Term *rest = term_variable(
        terms, term_cons(terms, term_id(terms, "rest"), left->variable->args[0]), first->sort, 0);
    Term *ahead = respliced(terms, theirs, first, rest);
    if (!ahead)
      return false;
    carried_define(left, with_strips(ranger, rest, strips));
    carried_define(right, ahead);
  }
  if (right)
    right->explained = right->explained_boldly = true;
  return true;
}

/* An atom that says whether some address lies in a range that moves with the iterations. */
static Term *sweeping_atom(const Ranger *ranger, Term *formula) {
  if (formula->op == OP_ULT && term_is_small(formula->args[1]) && formula->args[1]->width == 64 &&
      formula->args[1]->value <= GUESS_ELEMENT_BYTES &&
      is_seamless(ranger, formula->args[0], formula->args[1]->value))
    return formula;
  if (formula->op == OP_EQUAL && formula->args[0]->width == 64 &&
      is_seamless(ranger, linear_subtract(ranger->terms, formula->args[0], formula->args[1]), 1))
    return formula;
  Term *found = NULL;
  for (unsigned i = 0; (formula->op == OP_AND || formula->op == OP_NOT) && i < formula->arity; i++)
    found = found ? found : sweeping_atom(ranger, formula->args[i]);
  return found;
}

/* What each iteration has required of its bytes holds of all those so far. */
static void accumulate(const Ranger *ranger) {
  Terms *terms = ranger->terms;
  const CutPoint *cut = ranger->cut;
  VECTOR_EACH (assumption, ranger->run->assumptions) {
    Term *atom = assumption->scope == (cut->entries[LEFT].scope | cut->self)
                     ? sweeping_atom(ranger, assumption->condition)
                     : NULL;
    if (!atom || atom == assumption->condition)
      continue;
    /* An equation is about one byte, and may be the other way iteration. */
    bool is_equation = atom->op == OP_EQUAL;
    uint64_t size = is_equation ? 1 : atom->args[1]->value;
    Term *gap = is_equation ? linear_subtract(terms, atom->args[0], atom->args[1]) : atom->args[0];
    Term *start = start_of(ranger, linear_negate(terms, gap), size);
    Term *swept = compare_less(terms, OP_ULT, linear_negate(terms, start), length_of(ranger, size));
    invariants_offer(ranger->search, ranger->guess,
                     rewrite_replace(terms, assumption->condition, atom, swept));
  }
}

static bool explain_loop(const Ranger *ranger) {
  bool changed = false;
  VECTOR_EACH (carried, ranger->guess->positions) {
    if (carried->side != LEFT || carried->variable->sort->kind != SORT_MEMORY ||
        !carried_is_free(carried) || carried->reduced)
      continue;
    carried->reduced = true;
    Strips strips = find_strips(ranger, carried);
    changed |= strips.count && define_memory(ranger, carried, &strips);
  }
  if (changed)
    accumulate(ranger);
  return changed;
}

bool array_ranges_explain(Search *search, const Refinement *run) {
  Scope stale = 0;
  for (unsigned i = 0; run->cuts[i].loop; i++) {
    const CutPoint *cut = &run->cuts[i];
    Guess *guess = search_guess(search, i);
    if (guess->counter && !guess_is_unrolled(guess) && cut->backs[LEFT].path &&
        (!guess->points[RIGHT] || cut->backs[RIGHT].path) && !(cut->entries[LEFT].scope & stale) &&
        explain_loop(&(Ranger){search, search->terms, run, cut, guess}))
      stale |= cut->self;
  }
  return stale != 0;
}
