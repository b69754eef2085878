/* A loop may keep in a position what its partner writes to a fixed place in memory, and store it
   only at the end. The left memory is then the right one with those promoted places written. */
#include "lctrs-core/search/invariants/guess.h"

#include "lctrs-core/rewrite/position.h"
#include "lctrs-core/theory/memory.h"
#include "limits/limits.h"

typedef struct {
  Search *search;
  const Refinement *run;
  const CutPoint *cut;
  Guess *guess;
} Finder;

static bool writes_at(const TermVector *writes, const Term *address) {
  VECTOR_EACH (write, *writes)
    if ((*write)->args[MEMORY_ADDRESS] == address)
      return true;
  return false;
}

/* Appends one write for each fixed address that an iteration writes to. */
static void collect_writes(const Finder *finder, Term *memory, const Term *head, Table *seen,
                           TermVector *writes) {
  if (memory == head || table_get(seen, memory, NULL) || memory->op == OP_VARIABLE ||
      memory->sort->kind != SORT_MEMORY || memory->op == OP_UNINTERPRETED)
    return;
  table_put(seen, memory, NULL, memory);
  if (memory->op == OP_WRITE && !writes_at(writes, memory->args[MEMORY_ADDRESS]) &&
      !carried_in_scope(finder->run, finder->cut, memory->args[MEMORY_ADDRESS]))
    VECTOR_PUSH(*writes, memory);
  collect_writes(finder, memory->args[memory->op == OP_ITE], head, seen, writes);
  if (memory->op == OP_ITE)
    collect_writes(finder, memory->args[2], head, seen, writes);
}

static TermVector left_only_writes(const Finder *finder, const Term *position) {
  TermVector writes[SIDES] = {0};
  for (int side = LEFT; side < SIDES; side++) {
    Table seen = {0};
    Term *back = position_get(finder->cut->backs[side].configuration, position);
    if (back)
      collect_writes(finder, back, position_get(finder->cut->heads[side], position), &seen,
                     &writes[side]);
    table_free(&seen);
  }
  unsigned kept = 0;
  VECTOR_EACH (write, writes[LEFT])
    if (!writes_at(&writes[RIGHT], (*write)->args[MEMORY_ADDRESS]))
      writes[LEFT].items[kept++] = *write;
  writes[LEFT].count = kept;
  VECTOR_FREE(writes[RIGHT]);
  return writes[LEFT];
}

static Term *entry_of(const Finder *finder, const Carried *carried) {
  return carried_value_in(finder->cut->entries, carried);
}

static bool is_spare(const Carried *carried, unsigned width) {
  return carried->side == RIGHT && carried_is_free(carried) && carried->variable->width == width;
}

static bool may_become(const Term *next, const Term *value, int depth) {
  return next == value || (depth > 0 && next->op == OP_ITE &&
                           (may_become(next->args[1], value, depth - 1) ||
                            may_become(next->args[2], value, depth - 1)));
}

/* The position that starts as the promoted place does or, failing that, gets the value that the
 * promoted place gets. */
static Carried *holder_of(const Finder *finder, const Term *content, const Term *written) {
  for (int by_start = 1; by_start >= 0; by_start--)
    VECTOR_EACH (carried, finder->guess->positions)
      if (is_spare(carried, content->width) && !carried->explained &&
          (by_start ? entry_of(finder, carried) == content
                    : may_become(
                          position_get(finder->cut->backs[RIGHT].configuration, carried->position),
                          written, 4) &&
                          !bits_is_choice(entry_of(finder, carried))))
        return carried;
  return NULL;
}

/* For a promoted place that not every iteration writes: a formula that says whether one has, or
   else true. Positions that start as the same choice between two numbers are taken to follow it. */
static Term *written_yet(const Finder *finder, const Term *content) {
  Terms *terms = finder->search->terms;
  const Carried *flag = NULL;
  VECTOR_EACH (carried, finder->guess->positions)
    if (!flag && is_spare(carried, 1) && bits_is_choice(entry_of(finder, carried)) &&
        content->op == OP_ITE && entry_of(finder, carried)->args[0] == content->args[0])
      flag = carried;
  if (!flag)
    return terms->yes;
  const Term *start = entry_of(finder, flag);
  Term *as_then = logic_equal(terms, flag->variable, start->args[1]);
  VECTOR_EACH (carried, finder->guess->positions) {
    const Term *entry = entry_of(finder, carried);
    if (carried != flag && carried->side == RIGHT && carried_is_free(carried) &&
        !carried->explained && bits_is_choice(entry) && entry->args[0] == start->args[0])
      VECTOR_PUSH(carried->candidates, logic_ite(terms, as_then, entry->args[1], entry->args[2]));
    carried->explained |= carried == flag;
    carried->explained_boldly |= carried == flag;
  }
  Term *set = term_number(terms, 1, 1);
  Term *written = logic_equal(terms, flag->variable, set);
  VECTOR_PUSH(finder->guess->invariants,
              logic_implies(terms, logic_equal(terms, flag->initial, set), written));
  return written;
}

static bool define_memory(const Finder *finder, Carried *left, const TermVector *writes) {
  Terms *terms = finder->search->terms;
  Carried *right = carried_find(finder->guess, RIGHT, left->position);
  Term *memory = right ? right->variable : left->initial;
  VECTOR_EACH (write, *writes) {
    Term *const *args = (*write)->args;
    Term *content = memory_load(terms, entry_of(finder, left), args[MEMORY_ADDRESS],
                                args[MEMORY_VALUE]->width / 8);
    Carried *holder = holder_of(finder, content, args[MEMORY_VALUE]);
    if (!holder)
      return false;
    holder->explained = holder->explained_boldly = true;
    memory = logic_ite(
        terms, written_yet(finder, content),
        memory_write(terms, memory, args[MEMORY_ADDRESS], holder->variable, args[MEMORY_READERS]),
        memory);
  }
  VECTOR_PUSH(left->candidates, memory);
  if (right) {
    right->chosen = right->candidates.count;
    right->readers = term_int(terms, -1);
    right->explained = right->explained_boldly = true;
  }
  return true;
}

static bool has_spare_position(const Guess *guess) {
  VECTOR_EACH (carried, guess->positions)
    if (carried->side == RIGHT && carried_is_free(carried) && carried->variable->width)
      return true;
  return false;
}

/* The relation holds only once the promoted places have been written, so the first iteration is run
 * apart. */
static bool explain_loop(const Finder *finder) {
  Guess *guess = finder->guess;
  bool changed = false;
  for (unsigned i = 0; i < guess->positions.count && !guess->promoted_sought; i++) {
    Carried *left = &guess->positions.items[i];
    if (left->side != LEFT || left->variable->sort->kind != SORT_MEMORY || !carried_is_free(left))
      continue;
    TermVector writes = left_only_writes(finder, left->position);
    bool has_promoted =
        writes.count > 0 && writes.count <= GUESS_PROMOTED && has_spare_position(guess);
    bool peeled = has_promoted && pairing_peel(finder->search, guess);
    changed |= has_promoted && !peeled && define_memory(finder, left, &writes);
    VECTOR_FREE(writes);
    if (peeled)
      return true;
  }
  guess->promoted_sought = true;
  return changed;
}

bool promoted_explain(Search *search, const Refinement *run) {
  bool changed = false;
  for (unsigned i = 0; run->cuts[i].loop && !changed; i++)
    if (run->cuts[i].backs[LEFT].path && run->cuts[i].backs[RIGHT].path)
      changed = explain_loop(&(Finder){search, run, &run->cuts[i], search_guess(search, i)});
  return changed;
}
