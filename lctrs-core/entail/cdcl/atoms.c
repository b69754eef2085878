/* Atoms, unknowns and their lazy clauses. */
#include "lctrs-core/entail/cdcl/state.h"

#include <string.h>

TheoryTerm *atoms_atom(SolverState *state, TheoryTermKind kind, Term *term) {
  TheoryTerm *node = arena_new(&state->arena, sizeof *node);
  node->kind = kind;
  node->term = term;
  node->literal = clauses_add_atom(&state->clauses);
  VECTOR_PUSH(state->atoms, node);
  state->simplex.work += 20;
  return node;
}

TheoryTerm *atoms_unknown(SolverState *state, TheoryTermKind kind, Wide least, Wide most, Wide step,
                          Wide value) {
  TheoryTerm *node = arena_new(&state->arena, sizeof *node);
  value = value < least ? least : value > most ? most : value;
  node->kind = kind;
  node->unknown = simplex_add_unknown(&state->simplex, least, most, step, value);
  Form form = {0, least, most, 1,
               arena_copy(&state->arena, &(Part){1, node->unknown}, sizeof(Part))};
  node->form = arena_copy(&state->arena, &form, sizeof form);
  while (state->unknowns.count < node->unknown)
    VECTOR_PUSH(state->unknowns, NULL);
  VECTOR_PUSH(state->unknowns, node);
  state->simplex.work += 20;
  return node;
}

typedef struct {
  void *kept;
  size_t size;
  const void *key;
} Keyed;

void **atoms_place(SolverState *state, const void *key, size_t size) {
  uint64_t hash = size;
  for (size_t at = 0; at < size; at += sizeof hash) {
    uint64_t word = 0;
    memcpy(&word, (const char *)key + at, sizeof word);
    hash = hash_mix(hash, word);
  }
  for (const char *name = (const char *)NULL + hash / 2;; name++) {
    Keyed *keyed = table_get(&state->keys, name, NULL);
    if (!keyed) {
      Keyed made = {NULL, size, arena_copy(&state->arena, key, size)};
      keyed = arena_copy(&state->arena, &made, sizeof made);
      table_put(&state->keys, name, NULL, keyed);
    }
    if (keyed->size == size && memcmp(keyed->key, key, size) == 0)
      return &keyed->kept;
  }
}

LazyClause **atoms_direct(SolverState *state, TheoryTerm *node, bool negated, Stage stage) {
  LazyClause **before = state->lazy_clauses;
  state->lazy_clauses = &node->lazy_clauses[negated][stage];
  return before;
}

static void add_lazy_clause(SolverState *state, LazyClause lazy_clause) {
  LazyClause **last = state->lazy_clauses;
  while (*last)
    last = &(*last)->next;
  *last = arena_copy(&state->arena, &lazy_clause, sizeof lazy_clause);
  state->simplex.work += 10;
}

void atoms_lemma(SolverState *state, unsigned count, const Literal *literals) {
  for (unsigned i = 0; i < count; i++)
    if (literals[i] == ALWAYS)
      return;
  add_lazy_clause(state, (LazyClause){.lemma = clauses_lemma(&state->clauses, count, literals)});
}

void atoms_attend(SolverState *state, const Form *form) {
  add_lazy_clause(state, (LazyClause){.form = form});
}
