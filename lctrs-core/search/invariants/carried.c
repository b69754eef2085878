/* Which positions change in a loop. Every position is taken to be constant until a run shows
 * otherwise. */
#include "lctrs-core/search/invariants/guess.h"

#include "lctrs-core/rewrite/position.h"
#include "lctrs-core/theory/memory.h"

Carried *carried_find(const Guess *guess, int side, const Term *position) {
  VECTOR_EACH (carried, guess->positions)
    if (carried->side == side && carried->position == position)
      return carried;
  return NULL;
}

Term *carried_value_in(const State *states, const Carried *carried) {
  return position_get(states[carried->side].configuration, carried->position);
}

bool carried_is_shared(const Guess *guess, const Carried *carried) {
  const Carried *left = carried_find(guess, LEFT, carried->position);
  const Carried *right = carried_find(guess, RIGHT, carried->position);
  return left && right && !carried_is_free(right) &&
         right->candidates.items[right->chosen] == left->variable;
}

static Term *variable_for(Search *search, const Guess *guess, const char *role, Term *position,
                          const Term *like) {
  Terms *terms = search->terms;
  Term *name = term_cons(terms, term_int(terms, guess - search->guesses.items), position);
  return term_variable(terms, term_cons(terms, term_id(terms, role), name), like->sort,
                       like->width);
}

static void add_on_side(Search *search, Guess *guess, int side, Term *position, const Term *like) {
  VECTOR_PUSH(guess->positions,
              {.side = side,
               .position = position,
               .variable = variable_for(search, guess, side ? "r" : "l", position, like),
               .initial = variable_for(search, guess, side ? "r0" : "l0", position, like),
               .readers = term_int(search->terms, 0)});
  const Carried *left = carried_find(guess, LEFT, position);
  Carried *right = carried_find(guess, RIGHT, position);
  if (left && right && term_same_sort(left->variable, right->variable))
    VECTOR_PUSH(right->candidates, left->variable);
}

/* A position that varies on both sides is at first taken to be equal on both. A number that varies
   on one is taken to vary on the other too, where it may only look constant. */
static void add_position(Search *search, Guess *guess, const CutPoint *cut, int side,
                         Term *position, const Term *like) {
  const Term *relative = cut->heads[!side] ? position_get(cut->heads[!side], position) : NULL;
  add_on_side(search, guess, side, position, like);
  if (relative && !guess->is_copy && term_same_sort(relative, like) &&
      like->sort->kind != SORT_MEMORY && !carried_find(guess, !side, position))
    add_on_side(search, guess, !side, position, like);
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
    readers = constant_binary(terms, OP_BITS_OR, readers, more);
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
  VECTOR_EACH (carried, guess->positions)
    if (carried->position == difference->position) {
      Term *all = constant_binary(terms, OP_BITS_OR, carried->readers, more);
      grew |= all != carried->readers;
      carried->readers = all;
    }
  return grew;
}

static bool grow_side(Search *search, Guess *guess, const CutPoint *cut, int side) {
  unsigned count = guess->positions.count;
  bool grew = false;
  DifferenceVector differences =
      position_differences(search->terms, cut->heads[side], cut->backs[side].configuration);
  VECTOR_EACH (difference, differences) {
    if (!difference->b || !sort_is_builtin(difference->a->sort))
      continue;
    const Carried *carried = carried_find(guess, side, difference->position);
    bool is_memory = difference->a->sort->kind == SORT_MEMORY;
    if (!carried)
      add_position(search, guess, cut, side, difference->position, difference->a);
    if (is_memory)
      grew |= grow_readers(search->terms, guess, difference);
  }
  VECTOR_FREE(differences);
  return grew || guess->positions.count > count;
}

bool carried_grow(Search *search, const Refinement *run) {
  bool grew = false;
  for (unsigned i = 0; run->cuts[i].loop; i++)
    for (int side = LEFT; side < SIDES; side++)
      if (run->cuts[i].backs[side].path)
        grew |= grow_side(search, search_guess(search, i), &run->cuts[i], side);
  return grew;
}

/* Drops definitions until none of those that this one uses leads back to it. `states` has each
   position by its variable, and under that the position again once it is begun, and its variable
   once done.
 */
static void break_cycles(Carried *carried, Table *states) {
  table_put(states, carried, NULL, carried);
  for (bool is_circular = true; is_circular && !carried_is_free(carried);) {
    Table seen = {0};
    TermVector used = {0};
    rewrite_variables(carried->candidates.items[carried->chosen], &seen, &used);
    is_circular = false;
    VECTOR_EACH (variable, used) {
      Carried *other = table_get(states, *variable, NULL);
      if (other && !table_get(states, other, NULL))
        break_cycles(other, states);
      is_circular |= other && table_get(states, other, NULL) == other;
    }
    carried->chosen += is_circular;
    table_free(&seen);
    VECTOR_FREE(used);
  }
  table_put(states, carried, NULL, carried->variable);
}

static Table definitions_of(Search *search) {
  Table states = {0};
  Table definitions = {0};
  VECTOR_EACH (guess, search->guesses)
    VECTOR_EACH (carried, guess->positions)
      table_put(&states, carried->variable, NULL, carried);
  VECTOR_EACH (guess, search->guesses)
    VECTOR_EACH (carried, guess->positions) {
      if (!table_get(&states, carried, NULL))
        break_cycles(carried, &states);
      if (!carried_is_free(carried))
        table_put(&definitions, carried->variable, NULL,
                  carried->candidates.items[carried->chosen]);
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

static Circularity propose(Search *search, const Guess *guess, Table *definitions) {
  Terms *terms = search->terms;
  Circularity loop = {.points = {guess->points[LEFT], guess->points[RIGHT]},
                      .ordinal = guess->ordinal,
                      .counter = guess->counter};
  loop.when[guess->unsplit] = guess->when ? expand(terms, guess->when, definitions) : NULL;
  loop.whiles[guess->unsplit] = guess->whiles ? expand(terms, guess->whiles, definitions) : NULL;
  VECTOR_EACH (rewrite, guess->rewrites)
    VECTOR_PUSH(loop.lemmas, {expand(terms, rewrite->lemma.from, definitions),
                              expand(terms, rewrite->lemma.to, definitions)});
  /* The bindings that introduce a variable come first. */
  for (int is_free = 1; is_free >= 0; is_free--)
    VECTOR_EACH (carried, guess->positions) {
      if (carried_is_free(carried) != is_free)
        continue;
      Term *value = expand(terms, carried->variable, definitions);
      VECTOR_EACH (owner, guess->positions)
        if (owner->variable == value && value->sort->kind == SORT_MEMORY)
          value = memory_overlay(terms, owner->initial, value, owner->readers);
      VECTOR_PUSH(loop.bindings, {carried->side, carried->position, value});
    }
  VECTOR_EACH (invariant, guess->invariants)
    VECTOR_PUSH(loop.invariants, expand(terms, *invariant, definitions));
  if (guess->limit.iteration) { /* It comes after the invariants that have a place in the guess. */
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
  VECTOR_EACH (carried, guess->positions)
    VECTOR_PUSH(loop.entries, {carried->side, carried->position, carried->initial});
  return loop;
}

static void drop_unused_entries(Query *query) {
  Table seen = {0};
  TermVector used = {0};
  TermVector all = {0};
  VECTOR_EACH (loop, query->loops) {
    Circularity rest = *loop;
    rest.entries.count = 0;
    circularity_terms(&rest, &all);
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

void carried_propose(Search *search) {
  Query *query = search->query;
  VECTOR_EACH (loop, query->loops)
    circularity_free(loop);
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

Table carried_values(Terms *terms, const Guess *guess, const CutPoint *cut, const State *states) {
  Table mapping = {0};
  if (guess->counter)
    table_put(&mapping, guess->counter, NULL,
              states == cut->entries ? term_number(terms, guess->counter->width, 0)
                                     : linear_offset(terms, guess->counter, 1));
  VECTOR_EACH (carried, guess->positions) {
    Term *configuration = states[carried->side].configuration;
    if (configuration && carried_is_free(carried))
      table_put(&mapping, carried->variable, NULL, position_get(configuration, carried->position));
  }
  return mapping;
}

bool carried_in_scope(const Refinement *run, const CutPoint *cut, Term *term) {
  Scope used = cut_mentioned(run, term);
  return (used & cut->self) && !(used & ~(cut->self | cut->entries[LEFT].scope));
}

bool carried_is_fixed(const Refinement *run, const CutPoint *cut, Term *term) {
  return !(cut_mentioned(run, term) & ~cut->entries[LEFT].scope);
}

void carried_define(Carried *carried, Term *definition) {
  carried->chosen = carried->candidates.count;
  VECTOR_PUSH(carried->candidates, definition);
}
