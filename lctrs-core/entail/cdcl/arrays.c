/* Lemmas on loads, and on relations between two memories. Each goes one write or one choice down.
 */
#include "lctrs-core/entail/cdcl/state.h"

#include "lctrs-core/rewrite/rewrite.h"
#include "lctrs-core/theory/memory.h"
#include "limits/limits.h"

static bool is_update(const Term *memory) {
  return memory->op == OP_WRITE || memory->op == OP_SPLICE;
}

static Term *blank(Terms *terms) {
  return theory_apply(terms, OP_BLANK, 1, (Term *[]){term_number(terms, 8, 1)});
}

/* The last update alone, over a memory that does not matter. */
static Term *alone(Terms *terms, const Term *update) {
  Term *args[MEMORY_FROM + 1] = {blank(terms)};
  for (unsigned i = 1; i < update->arity; i++)
    args[i] = i == MEMORY_READERS ? term_int(terms, -1) : update->args[i];
  return theory_apply(terms, update->op, update->arity, args);
}

static bool is_alone(Terms *terms, const Term *update) {
  return is_update(update) && update->args[MEMORY_BELOW] == blank(terms);
}

static Literal covers(SolverState *state, Term *update, Term *address) {
  Terms *terms = state->terms;
  return tseitin_literal(state, memory_contains(terms, update->args[MEMORY_ADDRESS],
                                                memory_length(terms, update), address));
}

static void load_from_write(SolverState *state, const TheoryTerm *node, Stage stage) {
  Terms *terms = state->terms;
  Term *write = node->term->args[0];
  Term *address = node->term->args[1];
  Term *start = write->args[MEMORY_ADDRESS];
  int size = (int)node->term->width / 8;
  int length = (int)write->args[MEMORY_VALUE]->width / 8;
  Literal overlap = tseitin_literal(
      state, memory_contains(terms, start, term_number(terms, 64, length + size - 1),
                             linear_offset(terms, address, size - 1)));
  if (stage == STAGE_OPERANDS) {
    LEMMA(state, overlap,
          words_is(state, node, memory_load(terms, write->args[MEMORY_BELOW], address, size)));
    if (size == length)
      LEMMA(state, overlap ^ 1, tseitin_equal(state, address, start) ^ 1,
            words_is(state, node, write->args[MEMORY_VALUE]));
    return;
  }
  if (length + size > CDCL_DISTANCES) {
    state_blame(state, node);
    return;
  }
  Literal cases[CDCL_DISTANCES + 1] = {overlap ^ 1};
  for (int distance = 1 - size; distance < length; distance++)
    cases[distance + size] = tseitin_equal(state, address, linear_offset(terms, start, distance));
  atoms_lemma(state, length + size, cases);
  for (int distance = 1 - size; distance < length; distance++)
    LEMMA(state, overlap ^ 1, cases[distance + size] ^ 1,
          words_is(state, node,
                   memory_load(terms, write, linear_offset(terms, start, distance), size)));
}

static void load_from_splice(SolverState *state, const TheoryTerm *node, Stage stage) {
  Terms *terms = state->terms;
  Term *splice = node->term->args[0];
  Term *const *args = splice->args;
  Term *address = node->term->args[1];
  unsigned size = node->term->width / 8;
  Term *offset = linear_subtract(terms, address, args[MEMORY_ADDRESS]);
  Literal starts = covers(state, splice, address);
  /* Two ranges meet only if one holds the start of the other. */
  Literal runs_in = tseitin_literal(state, memory_contains(terms, linear_offset(terms, address, 1),
                                                           term_number(terms, 64, size - 1),
                                                           args[MEMORY_ADDRESS]));
  Literal runs_out = tseitin_literal(
      state, compare_less(terms, OP_ULT, linear_subtract(terms, args[MEMORY_LENGTH], offset),
                          term_number(terms, 64, size)));
  runs_out = size == 1 ? NEVER : runs_out;
  if (stage == STAGE_OPERANDS) {
    LEMMA(state, starts, runs_in,
          words_is(state, node, memory_load(terms, args[MEMORY_BELOW], address, size)));
    LEMMA(state, starts ^ 1, runs_out,
          words_is(state, node,
                   memory_load(terms, args[MEMORY_SOURCE],
                               linear_add(terms, args[MEMORY_FROM], offset), size)));
  } else if (size > 1) {
    Term *high =
        memory_load(terms, splice, linear_offset(terms, address, size / 2), size - size / 2);
    Literal halves = words_is(
        state, node, bits_concat(terms, high, memory_load(terms, splice, address, size / 2)));
    LEMMA(state, runs_in ^ 1, halves);
    LEMMA(state, starts ^ 1, runs_out ^ 1, halves);
  }
}

void arrays_expand_load(SolverState *state, const TheoryTerm *node, Stage stage) {
  Op op = node->term->args[0]->op;
  if (stage != STAGE_DEFINITION && op == OP_WRITE)
    load_from_write(state, node, stage);
  else if (stage != STAGE_DEFINITION && op == OP_SPLICE)
    load_from_splice(state, node, stage);
}

Literal arrays_identical(SolverState *state, Term *a, Term *b) {
  if (a == b)
    return ALWAYS;
  Term *both[] = {a, b};
  theory_sort(2, both);
  TheoryTerm *node = table_get(&state->pairs, both[0], both[1]);
  if (!node) {
    node = atoms_atom(state, NODE_IDENTICAL, both[0]);
    node->other = both[1];
    table_put(&state->pairs, both[0], both[1], node);
  }
  return node->literal;
}

/* The higher of two memories is taken apart first, so that what they share is left whole. */
static uintptr_t height(Terms *terms, const Term *memory) {
  if (!is_update(memory) && memory->op != OP_ITE)
    return 0;
  uintptr_t known = (uintptr_t)table_get(&terms->caches[CACHE_HEIGHT], memory, NULL);
  if (known)
    return known;
  known = height(terms, memory->args[memory->op == OP_ITE]);
  uintptr_t other = memory->op == OP_ITE ? height(terms, memory->args[2]) : 0;
  known = 1 + (known > other ? known : other);
  table_put(&terms->caches[CACHE_HEIGHT], memory, NULL, (const char *)NULL + known);
  return known;
}

/* The node's relation between two other memories. */
static Literal related(SolverState *state, const TheoryTerm *node, Term *a, Term *b) {
  if (node->kind == NODE_IDENTICAL)
    return arrays_identical(state, a, b);
  Term *args[] = {a, b, node->term->args[node->term->arity - 1]};
  return tseitin_literal(state, rewrite_rebuild(state->terms, node->term, args));
}

static Literal related_with(SolverState *state, const TheoryTerm *node, Term *const *memories,
                            int side, Term *instead) {
  return related(state, node, side ? memories[0] : instead, side ? instead : memories[1]);
}

/* Fills in the ways in which two updates may differ, as far as the node's relation can tell. */
static bool find_differences(SolverState *state, const TheoryTerm *node, Term *a, Term *b,
                             Literal *ways) {
  bool by_bytes = node->kind == NODE_IDENTICAL || node->term->op == OP_AGREE;
  if (!is_update(a) || !is_update(b) || (by_bytes && a->op != b->op))
    return false;
  Terms *terms = state->terms;
  Term *readers[] = {a->args[MEMORY_READERS], b->args[MEMORY_READERS]};
  if (node->kind == NODE_IDENTICAL ? readers[0] != readers[1]
                                   : !by_bytes && !memory_readers_within(readers[0], readers[1]))
    return false;
  ways[0] = tseitin_equal(state, memory_length(terms, a), memory_length(terms, b)) ^ 1;
  if (ways[0] == ALWAYS)
    return false;
  ways[1] = tseitin_equal(state, a->args[MEMORY_ADDRESS], b->args[MEMORY_ADDRESS]) ^ 1;
  ways[2] = ways[3] = NEVER;
  if (by_bytes && a->op == OP_WRITE) {
    ways[2] = tseitin_equal(state, a->args[MEMORY_VALUE], b->args[MEMORY_VALUE]) ^ 1;
  } else if (by_bytes) {
    ways[2] = tseitin_equal(state, a->args[MEMORY_FROM], b->args[MEMORY_FROM]) ^ 1;
    ways[3] = arrays_identical(state, a->args[MEMORY_SOURCE], b->args[MEMORY_SOURCE]) ^ 1;
  }
  return ways[1] != ALWAYS && ways[2] != ALWAYS;
}

/* A wide value is written part by part. */
static Term *in_parts(Terms *terms, Term *write) {
  Term *value = write->args[MEMORY_VALUE];
  if (write->op != OP_WRITE || value->op != OP_CONCAT || value->width <= 64 ||
      value->args[1]->width % 8 != 0)
    return write;
  Term *start = write->args[MEMORY_ADDRESS];
  Term *readers = write->args[MEMORY_READERS];
  return memory_write(
      terms, memory_write(terms, write->args[MEMORY_BELOW], start, value->args[1], readers),
      linear_offset(terms, start, value->args[1]->width / 8), value->args[0], readers);
}

/* The byte is in the last update of one side, or else that update can be left out. `unless` says
   that there is a better way. */
static void follow_byte(SolverState *state, const TheoryTerm *node, Term *const *memories, int side,
                        Literal unless) {
  Terms *terms = state->terms;
  Term *update = memories[side];
  Literal inside = covers(state, update, node->term->args[2]);
  LEMMA(state, node->literal, unless, inside,
        related_with(state, node, memories, side, update->args[MEMORY_BELOW]) ^ 1);
  if (!is_alone(terms, update))
    LEMMA(state, node->literal, unless, inside ^ 1,
          related_with(state, node, memories, side, alone(terms, update)) ^ 1);
}

static Literal both(SolverState *state, const Literal *ways) {
  TheoryTerm *node = atoms_atom(state, NODE_AUXILIARY, NULL);
  LazyClause **before = atoms_direct(state, node, true, STAGE_DEFINITION);
  LEMMA(state, node->literal, ways[0], ways[1], ways[2], ways[3]);
  atoms_direct(state, node, false, STAGE_DEFINITION);
  for (int i = 0; i < 4; i++)
    LEMMA(state, node->literal ^ 1, ways[i] ^ 1);
  state->lazy_clauses = before;
  return node->literal;
}

/* Where a memory is down to one write, the other must not hold the same value there. */
static void compare_written(SolverState *state, const TheoryTerm *node, Term *const *memories,
                            int side) {
  Term *const *args = memories[side]->args;
  Term *held = memory_load(state->terms, memories[!side], args[MEMORY_ADDRESS],
                           args[MEMORY_VALUE]->width / 8);
  LEMMA(state, node->literal, covers(state, memories[side], node->term->args[2]) ^ 1,
        tseitin_equal(state, args[MEMORY_VALUE], held) ^ 1);
}

static void expand_agreement(SolverState *state, const TheoryTerm *node, Term *const *memories,
                             int side, Literal alike, Stage stage) {
  Terms *terms = state->terms;
  bool is_final[] = {is_alone(terms, memories[0]) || !is_update(memories[0]),
                     is_alone(terms, memories[1]) || !is_update(memories[1])};
  if (stage == STAGE_DEFINITION && !(is_final[0] && is_final[1]))
    follow_byte(state, node, memories, is_final[side] ? !side : side, alike);
  if (!is_final[0] || !is_final[1])
    return;
  for (int i = 0; i < 2 && stage == STAGE_DEFINITION; i++)
    if (memories[i]->op == OP_WRITE && memories[!i]->op == OP_WRITE
            ? memories[i]->args[MEMORY_VALUE]->width <= memories[!i]->args[MEMORY_VALUE]->width
            : memories[i]->op == OP_WRITE)
      compare_written(state, node, memories, i);
  Term *byte = node->term->args[2];
  if (stage == STAGE_OPERANDS)
    LEMMA(state, node->literal,
          tseitin_equal(state, memory_load(terms, memories[0], byte, 1),
                        memory_load(terms, memories[1], byte, 1)) ^
              1);
}

void arrays_expand_relation(SolverState *state, const TheoryTerm *node, Stage stage) {
  Terms *terms = state->terms;
  bool identical = node->kind == NODE_IDENTICAL;
  bool agrees = !identical && node->term->op == OP_AGREE;
  Term *memories[] = {identical ? node->term : node->term->args[0],
                      identical ? node->other : node->term->args[1]};
  int side = height(terms, memories[1]) > height(terms, memories[0]);
  int chosen = memories[side]->op == OP_ITE ? side : !side;
  if (memories[chosen]->op == OP_ITE) {
    Term *const *args = memories[chosen]->args;
    Literal condition = stage == STAGE_DEFINITION ? tseitin_literal(state, args[0]) : ALWAYS;
    for (int branch = 1; branch <= 2 && stage == STAGE_DEFINITION; branch++)
      LEMMA(state, node->literal, condition ^ (branch == 1),
            related_with(state, node, memories, chosen, args[branch]) ^ 1);
    return;
  }
  Literal ways[4];
  Literal alike = NEVER;
  if (stage == STAGE_DEFINITION && find_differences(state, node, memories[0], memories[1], ways)) {
    alike = both(state, ways);
    LEMMA(state, node->literal, alike ^ 1,
          related(state, node, memories[0]->args[MEMORY_BELOW], memories[1]->args[MEMORY_BELOW]) ^
              1);
    if (agrees)
      LEMMA(state, node->literal, alike ^ 1, covers(state, memories[0], node->term->args[2]) ^ 1);
  } else if (stage == STAGE_DEFINITION && !is_update(memories[0])) {
    congruence_lemma(state, memories[0], memories[1], node->literal);
  }
  for (int i = 0; i < 2 && !identical && alike == NEVER; i++)
    if (is_update(memories[i]) && in_parts(terms, memories[i]) != memories[i]) {
      if (stage == STAGE_DEFINITION)
        LEMMA(state, node->literal,
              related_with(state, node, memories, i, in_parts(terms, memories[i])) ^ 1);
      return;
    }
  if (agrees)
    expand_agreement(state, node, memories, side, alike, stage);
}
