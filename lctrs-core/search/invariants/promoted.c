/* A loop may keep in a slot what its partner writes to a fixed place in memory, and store it only
   at the end. The left memory is then the right one with those cells written. */
#include "lctrs-core/search/invariants/guess.h"

#include "lctrs-core/rewrite/position.h"
#include "lctrs-core/theory/memory.h"

enum { MAX_CELLS = 8 };

typedef struct {
  Search *search;
  const Refinement *run;
  const Cut *cut;
  Guess *guess;
} Finder;

static bool writes_at(const TermVector *writes, const Term *address) {
  VECTOR_EACH (write, *writes)
    if ((*write)->args[MEMORY_ADDRESS] == address)
      return true;
  return false;
}

/* Appends one write for each fixed address that a round writes to. */
static void collect_writes(const Finder *finder, Term *memory, const Term *head, Table *seen,
                           TermVector *writes) {
  if (memory == head || table_get(seen, memory, NULL) || memory->op == OP_VARIABLE ||
      memory->sort->kind != SORT_MEMORY || memory->op == OP_UNINTERPRETED)
    return;
  table_put(seen, memory, NULL, memory);
  if (memory->op == OP_WRITE && !writes_at(writes, memory->args[MEMORY_ADDRESS]) &&
      !slots_in_scope(finder->run, finder->cut, memory->args[MEMORY_ADDRESS]))
    VECTOR_PUSH(*writes, memory);
  collect_writes(finder, memory->args[memory->op == OP_ITE], head, seen, writes);
  if (memory->op == OP_ITE)
    collect_writes(finder, memory->args[2], head, seen, writes);
}

static TermVector left_only_writes(const Finder *finder, const Term *slot) {
  TermVector writes[SIDES] = {0};
  for (int side = LEFT; side < SIDES; side++) {
    Table seen = {0};
    Term *back = slot_get(finder->cut->backs[side].configuration, slot);
    if (back)
      collect_writes(finder, back, slot_get(finder->cut->heads[side], slot), &seen, &writes[side]);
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

static Term *entry_of(const Finder *finder, const Varying *varying) {
  return slots_value_in(finder->cut->entries, varying);
}

static bool is_spare(const Varying *varying, unsigned width) {
  return varying->side == RIGHT && varying_is_free(varying) && varying->variable->width == width;
}

static bool may_become(const Term *next, const Term *value, int depth) {
  return next == value || (depth > 0 && next->op == OP_ITE &&
                           (may_become(next->args[1], value, depth - 1) ||
                            may_become(next->args[2], value, depth - 1)));
}

/* The slot that starts as the cell does or, failing that, gets the value that the cell gets. */
static Varying *holder_of(const Finder *finder, const Term *content, const Term *written) {
  for (int by_start = 1; by_start >= 0; by_start--)
    VECTOR_EACH (varying, finder->guess->slots)
      if (is_spare(varying, content->width) && !varying->explained &&
          (by_start ? entry_of(finder, varying) == content
                    : may_become(slot_get(finder->cut->backs[RIGHT].configuration, varying->slot),
                                 written, 4) &&
                          !bits_is_choice(entry_of(finder, varying))))
        return varying;
  return NULL;
}

/* For a cell that not every round writes: a formula that says whether one has, or else true. Slots
   that start as the same choice between two numbers are taken to follow it. */
static Term *written_yet(const Finder *finder, const Term *content) {
  Terms *terms = finder->search->terms;
  const Varying *flag = NULL;
  VECTOR_EACH (varying, finder->guess->slots)
    if (!flag && is_spare(varying, 1) && bits_is_choice(entry_of(finder, varying)) &&
        content->op == OP_ITE && entry_of(finder, varying)->args[0] == content->args[0])
      flag = varying;
  if (!flag)
    return terms->yes;
  const Term *start = entry_of(finder, flag);
  Term *as_then = logic_equal(terms, flag->variable, start->args[1]);
  VECTOR_EACH (varying, finder->guess->slots) {
    const Term *entry = entry_of(finder, varying);
    if (varying != flag && varying->side == RIGHT && varying_is_free(varying) &&
        !varying->explained && bits_is_choice(entry) && entry->args[0] == start->args[0])
      VECTOR_PUSH(varying->candidates, logic_ite(terms, as_then, entry->args[1], entry->args[2]));
    varying->explained |= varying == flag;
    varying->explained_boldly |= varying == flag;
  }
  Term *set = term_number(terms, 1, 1);
  Term *written = logic_equal(terms, flag->variable, set);
  VECTOR_PUSH(finder->guess->invariants,
              logic_implies(terms, logic_equal(terms, flag->initial, set), written));
  return written;
}

static bool define_memory(const Finder *finder, Varying *left, const TermVector *writes) {
  Terms *terms = finder->search->terms;
  Varying *right = slots_find(finder->guess, RIGHT, left->slot);
  Term *memory = right ? right->variable : left->initial;
  VECTOR_EACH (write, *writes) {
    Term *const *args = (*write)->args;
    Term *content = memory_load(terms, entry_of(finder, left), args[MEMORY_ADDRESS],
                                args[MEMORY_VALUE]->width / 8);
    Varying *holder = holder_of(finder, content, args[MEMORY_VALUE]);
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

static bool has_spare_slot(const Guess *guess) {
  VECTOR_EACH (varying, guess->slots)
    if (varying->side == RIGHT && varying_is_free(varying) && varying->variable->width)
      return true;
  return false;
}

/* The relation holds only once the cells have been written, so the first round is run apart. */
static bool explain_loop(const Finder *finder) {
  Guess *guess = finder->guess;
  bool changed = false;
  for (unsigned i = 0; i < guess->slots.count && !guess->cells_sought; i++) {
    Varying *left = &guess->slots.items[i];
    if (left->side != LEFT || left->variable->sort->kind != SORT_MEMORY || !varying_is_free(left))
      continue;
    TermVector writes = left_only_writes(finder, left->slot);
    bool has_cells = writes.count > 0 && writes.count <= MAX_CELLS && has_spare_slot(guess);
    bool peeled = has_cells && pairing_peel(finder->search, guess);
    changed |= has_cells && !peeled && define_memory(finder, left, &writes);
    VECTOR_FREE(writes);
    if (peeled)
      return true;
  }
  guess->cells_sought = true;
  return changed;
}

bool cells_explain(Search *search, const Refinement *run) {
  bool changed = false;
  for (unsigned i = 0; run->cuts[i].loop && !changed; i++)
    if (run->cuts[i].backs[LEFT].path && run->cuts[i].backs[RIGHT].path)
      changed = explain_loop(&(Finder){search, run, &run->cuts[i], search_guess(search, i)});
  return changed;
}
