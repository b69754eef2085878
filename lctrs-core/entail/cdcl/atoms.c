/* Atoms, unknowns and their duties. */
#include "lctrs-core/entail/cdcl/state.h"

#include <string.h>

Node *nodes_atom(Tableau *tableau, NodeKind kind, Term *term) {
  Node *node = arena_new(&tableau->arena, sizeof *node);
  node->kind = kind;
  node->term = term;
  node->literal = clauses_add_atom(&tableau->clauses);
  VECTOR_PUSH(tableau->atoms, node);
  tableau->simplex.work += 20;
  return node;
}

Node *nodes_unknown(Tableau *tableau, NodeKind kind, Wide least, Wide most, Wide step, Wide value) {
  Node *node = arena_new(&tableau->arena, sizeof *node);
  value = value < least ? least : value > most ? most : value;
  node->kind = kind;
  node->unknown = simplex_add_unknown(&tableau->simplex, least, most, step, value);
  Form form = {0, least, most, 1,
               arena_copy(&tableau->arena, &(Part){1, node->unknown}, sizeof(Part))};
  node->form = arena_copy(&tableau->arena, &form, sizeof form);
  while (tableau->unknowns.count < node->unknown)
    VECTOR_PUSH(tableau->unknowns, NULL);
  VECTOR_PUSH(tableau->unknowns, node);
  tableau->simplex.work += 20;
  return node;
}

typedef struct {
  void *kept;
  size_t size;
  const void *key;
} Keyed;

void **nodes_place(Tableau *tableau, const void *key, size_t size) {
  uint64_t hash = size;
  for (size_t at = 0; at < size; at += sizeof hash) {
    uint64_t word = 0;
    memcpy(&word, (const char *)key + at, sizeof word);
    hash = hash_mix(hash, word);
  }
  for (const char *name = (const char *)NULL + hash / 2;; name++) {
    Keyed *keyed = table_get(&tableau->keys, name, NULL);
    if (!keyed) {
      Keyed made = {NULL, size, arena_copy(&tableau->arena, key, size)};
      keyed = arena_copy(&tableau->arena, &made, sizeof made);
      table_put(&tableau->keys, name, NULL, keyed);
    }
    if (keyed->size == size && memcmp(keyed->key, key, size) == 0)
      return &keyed->kept;
  }
}

Duty **nodes_direct(Tableau *tableau, Node *node, bool negated, Stage stage) {
  Duty **before = tableau->duties;
  tableau->duties = &node->duties[negated][stage];
  return before;
}

static void add_duty(Tableau *tableau, Duty duty) {
  Duty **last = tableau->duties;
  while (*last)
    last = &(*last)->next;
  *last = arena_copy(&tableau->arena, &duty, sizeof duty);
  tableau->simplex.work += 10;
}

void nodes_lemma(Tableau *tableau, unsigned count, const Literal *literals) {
  for (unsigned i = 0; i < count; i++)
    if (literals[i] == ALWAYS)
      return;
  add_duty(tableau, (Duty){.lemma = clauses_lemma(&tableau->clauses, count, literals)});
}

void nodes_attend(Tableau *tableau, const Form *form) {
  add_duty(tableau, (Duty){.form = form});
}
