/* Which slots change in a loop. Every slot is taken to be constant until a run shows otherwise. */
#include "lctrs-core/search/invariants/guess.h"

#include "lctrs-core/rewrite/position.h"
#include "lctrs-core/theory/memory.h"

Varying *slots_find(const Guess *guess, int side, const Term *slot) {
  VECTOR_EACH (varying, guess->slots)
    if (varying->side == side && varying->slot == slot)
      return varying;
  return NULL;
}

Term *slots_value_in(const State *states, const Varying *varying) {
  return slot_get(states[varying->side].configuration, varying->slot);
}

bool slots_is_shared(const Guess *guess, const Varying *varying) {
  const Varying *left = slots_find(guess, LEFT, varying->slot);
  const Varying *right = slots_find(guess, RIGHT, varying->slot);
  return left && right && !varying_is_free(right) &&
         right->candidates.items[right->chosen] == left->variable;
}

static Term *variable_for(Search *search, const Guess *guess, const char *role, Term *slot,
                          const Term *like) {
  Terms *terms = search->terms;
  Term *name = term_cons(terms, term_int(terms, guess - search->guesses.items), slot);
  return term_variable(terms, term_cons(terms, term_id(terms, role), name), like->sort,
                       like->width);
}

static void add_on_side(Search *search, Guess *guess, int side, Term *slot, const Term *like) {
  VECTOR_PUSH(guess->slots, {.side = side,
                             .slot = slot,
                             .variable = variable_for(search, guess, side ? "r" : "l", slot, like),
                             .initial = variable_for(search, guess, side ? "r0" : "l0", slot, like),
                             .readers = term_int(search->terms, 0)});
  const Varying *left = slots_find(guess, LEFT, slot);
  Varying *right = slots_find(guess, RIGHT, slot);
  if (left && right && term_same_sort(left->variable, right->variable))
    VECTOR_PUSH(right->candidates, left->variable);
}

/* A slot that varies on both sides is at first taken to be equal on both. A number that varies on
   one is taken to vary on the other too, where it may only look constant. */
static void add_slot(Search *search, Guess *guess, const Cut *cut, int side, Term *slot,
                     const Term *like) {
  const Term *twin = cut->heads[!side] ? slot_get(cut->heads[!side], slot) : NULL;
  add_on_side(search, guess, side, slot, like);
  if (twin && !guess->is_copy && term_same_sort(twin, like) && like->sort->kind != SORT_MEMORY &&
      !slots_find(guess, !side, slot))
    add_on_side(search, guess, !side, slot, like);
}

static Term *readers_since(Terms *terms, Term *memory, const Term *start, Table *seen) {
  Term *readers = term_int(terms, 0);
  for (; memory != start && !table_get(seen, memory, NULL);
       memory = memory->args[memory->op == OP_ITE]) {
    table_put(seen, memory, NULL, memory);
    Term *more = term_int(terms, -1);
    if (memory->op == OP_ITE)
      more = readers_since(terms, memory->args[2], start, seen);
    else if (memory->op == OP_OVERLAY)
      more = memory->args[OVERLAY_READERS];
    else if (memory->op == OP_WRITE || memory->op == OP_SPLICE)
      more = memory->args[MEMORY_READERS];
    readers = fold_binary(terms, OP_BITS_OR, readers, more);
    if (term_is_value(readers, UINT64_MAX))
      break;
  }
  return readers;
}

static bool grow_readers(Terms *terms, Guess *guess, const Difference *difference) {
  Table seen = {0};
  Term *more = readers_since(terms, difference->b, difference->a, &seen);
  table_free(&seen);
  bool grew = false;
  VECTOR_EACH (varying, guess->slots)
    if (varying->slot == difference->slot) {
      Term *all = fold_binary(terms, OP_BITS_OR, varying->readers, more);
      grew |= all != varying->readers;
      varying->readers = all;
    }
  return grew;
}

static bool grow_side(Search *search, Guess *guess, const Cut *cut, int side) {
  unsigned count = guess->slots.count;
  bool grew = false;
  DifferenceVector differences =
      slot_differences(search->terms, cut->heads[side], cut->backs[side].configuration);
  VECTOR_EACH (difference, differences) {
    if (!difference->b || !sort_is_builtin(difference->a->sort))
      continue;
    const Varying *varying = slots_find(guess, side, difference->slot);
    bool is_memory = difference->a->sort->kind == SORT_MEMORY;
    if (!varying)
      add_slot(search, guess, cut, side, difference->slot, difference->a);
    if (is_memory)
      grew |= grow_readers(search->terms, guess, difference);
  }
  VECTOR_FREE(differences);
  return grew || guess->slots.count > count;
}

bool slots_grow(Search *search, const Refinement *run) {
  bool grew = false;
  for (unsigned i = 0; run->cuts[i].loop; i++)
    for (int side = LEFT; side < SIDES; side++)
      if (run->cuts[i].backs[side].path)
        grew |= grow_side(search, search_guess(search, i), &run->cuts[i], side);
  return grew;
}

/* Withdraws definitions until none of those that this one uses leads back to it. `states` has each
   slot by its variable, and under that the slot again once it is begun, and its variable once done.
 */
static void break_cycles(Varying *varying, Table *states) {
  table_put(states, varying, NULL, varying);
  for (bool is_circular = true; is_circular && !varying_is_free(varying);) {
    Table seen = {0};
    TermVector used = {0};
    rewrite_variables(varying->candidates.items[varying->chosen], &seen, &used);
    is_circular = false;
    VECTOR_EACH (variable, used) {
      Varying *other = table_get(states, *variable, NULL);
      if (other && !table_get(states, other, NULL))
        break_cycles(other, states);
      is_circular |= other && table_get(states, other, NULL) == other;
    }
    varying->chosen += is_circular;
    table_free(&seen);
    VECTOR_FREE(used);
  }
  table_put(states, varying, NULL, varying->variable);
}

static Table definitions_of(Search *search) {
  Table states = {0};
  Table definitions = {0};
  VECTOR_EACH (guess, search->guesses)
    VECTOR_EACH (varying, guess->slots)
      table_put(&states, varying->variable, NULL, varying);
  VECTOR_EACH (guess, search->guesses)
    VECTOR_EACH (varying, guess->slots) {
      if (!table_get(&states, varying, NULL))
        break_cycles(varying, &states);
      if (!varying_is_free(varying))
        table_put(&definitions, varying->variable, NULL,
                  varying->candidates.items[varying->chosen]);
    }
  table_free(&states);
  return definitions;
}

static Term *expand(Terms *terms, Term *term, Table *definitions) {
  for (Term *last = NULL; term != last;) {
    last = term;
    term = rewrite_substitute(terms, term, definitions);
  }
  return term;
}

static Loop propose(Search *search, const Guess *guess, Table *definitions) {
  Terms *terms = search->terms;
  Loop loop = {.points = {guess->points[LEFT], guess->points[RIGHT]},
               .tag = guess->tag,
               .counter = guess->counter};
  loop.when[guess->follower] = guess->when ? expand(terms, guess->when, definitions) : NULL;
  loop.whiles[guess->follower] = guess->whiles ? expand(terms, guess->whiles, definitions) : NULL;
  VECTOR_EACH (rewrite, guess->rewrites)
    VECTOR_PUSH(loop.shortcuts, {expand(terms, rewrite->shortcut.from, definitions),
                                 expand(terms, rewrite->shortcut.to, definitions)});
  /* The settings that introduce a variable come first. */
  for (int is_free = 1; is_free >= 0; is_free--)
    VECTOR_EACH (varying, guess->slots) {
      if (varying_is_free(varying) != is_free)
        continue;
      Term *value = expand(terms, varying->variable, definitions);
      VECTOR_EACH (owner, guess->slots)
        if (owner->variable == value && value->sort->kind == SORT_MEMORY)
          value = memory_overlay(terms, owner->initial, value, owner->readers);
      VECTOR_PUSH(loop.settings, {varying->side, varying->slot, value});
    }
  VECTOR_EACH (invariant, guess->invariants)
    VECTOR_PUSH(loop.invariants, expand(terms, *invariant, definitions));
  if (guess->limit.round) { /* It comes after the invariants that have a place in the guess. */
    Term *invariant = NULL;
    Term *remainder = counting_remainder(terms, guess, &invariant);
    VECTOR_PUSH(loop.invariants, expand(terms, invariant, definitions));
    VECTOR_PUSH(loop.measures, expand(terms, remainder, definitions));
  }
  loop.last = guess->last ? expand(terms, guess->last, definitions) : NULL;
  for (unsigned i = 0; guess->last && i < guess->endings.count; i++)
    VECTOR_PUSH(loop.endings, expand(terms, guess->endings.items[i], definitions));
  VECTOR_EACH (measure, guess->measures)
    VECTOR_PUSH(loop.measures, expand(terms, *measure, definitions));
  VECTOR_EACH (varying, guess->slots)
    VECTOR_PUSH(loop.entries, {varying->side, varying->slot, varying->initial});
  return loop;
}

static void drop_unused_entries(Query *query) {
  Table seen = {0};
  TermVector used = {0};
  TermVector all = {0};
  VECTOR_EACH (loop, query->loops) {
    Loop rest = *loop;
    rest.entries.count = 0;
    loop_terms(&rest, &all);
  }
  VECTOR_EACH (term, all)
    rewrite_variables(*term, &seen, &used);
  VECTOR_FREE(all);
  VECTOR_EACH (loop, query->loops) {
    unsigned kept = 0;
    VECTOR_EACH (entry, loop->entries)
      if (table_get(&seen, entry->value, NULL))
        loop->entries.items[kept++] = *entry;
    loop->entries.count = kept;
  }
  table_free(&seen);
  VECTOR_FREE(used);
}

void slots_propose(Search *search) {
  Query *query = search->query;
  VECTOR_EACH (loop, query->loops)
    loop_free(loop);
  query->loops.count = search->numbers.count = 0;
  Table definitions = definitions_of(search);
  VECTOR_EACH (guess, search->guesses)
    if (guess->cut) {
      VECTOR_PUSH(query->loops, propose(search, guess, &definitions));
      VECTOR_PUSH(search->numbers, (unsigned)(guess - search->guesses.items));
    }
  drop_unused_entries(query);
  table_free(&definitions);
}

Table slots_values(Terms *terms, const Guess *guess, const Cut *cut, const State *states) {
  Table mapping = {0};
  if (guess->counter)
    table_put(&mapping, guess->counter, NULL,
              states == cut->entries ? term_number(terms, guess->counter->width, 0)
                                     : linear_offset(terms, guess->counter, 1));
  VECTOR_EACH (varying, guess->slots) {
    Term *configuration = states[varying->side].configuration;
    if (configuration && varying_is_free(varying))
      table_put(&mapping, varying->variable, NULL, slot_get(configuration, varying->slot));
  }
  return mapping;
}

bool slots_in_scope(const Refinement *run, const Cut *cut, Term *term) {
  Scope used = cut_mentioned(run, term);
  return (used & cut->self) && !(used & ~(cut->self | cut->entries[LEFT].scope));
}

bool slots_is_fixed(const Refinement *run, const Cut *cut, Term *term) {
  return !(cut_mentioned(run, term) & ~cut->entries[LEFT].scope);
}

void slots_define(Varying *varying, Term *definition) {
  varying->chosen = varying->candidates.count;
  VECTOR_PUSH(varying->candidates, definition);
}
