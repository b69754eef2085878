/* Arenas (obstacks), and tables keyed by a pair of pointers. The prover spends much of its time in
   these tables, where libiberty's would cost two indirect calls and a division for each lookup. */
#ifndef LCTRS_ARENA_H
#define LCTRS_ARENA_H

#include <stddef.h>

#include <obstack.h>
#include <stdint.h>
#include <string.h>

typedef struct obstack Arena;

void arena_init(Arena *arena);
void arena_free(Arena *arena);
/* Zeroed storage that lasts as long as the arena. */
void *arena_new(Arena *arena, size_t size);

static inline void *arena_copy(Arena *arena, const void *data, size_t size) {
  return size ? obstack_copy(arena, data, size) : NULL;
}

typedef struct {
  uintptr_t first, second; /* The second is inverted, and 0 in a free entry. */
  const void *value;
} TableEntry;

/* A zeroed table is empty. Either half of a key may be NULL. */
typedef struct {
  TableEntry *entries;
  unsigned count, mask;
} Table;

/* The entry for a key, or the free one that it would get. The table must have entries. */
static inline TableEntry *table_find(const Table *table, uintptr_t first, uintptr_t second) {
  uint64_t hash = (first + second * 0x2545f491U) * 0x9e3779b97f4a7c15U;
  for (unsigned at = (unsigned)(hash >> 36);; at++) {
    TableEntry *entry = &table->entries[at & table->mask];
    if ((entry->first == first && entry->second == second) || !entry->second)
      return entry;
  }
}

/* NULL when the key is absent. */
static inline void *table_get(const Table *table, const void *first, const void *second) {
  return table->entries ? (void *)table_find(table, (uintptr_t)first, ~(uintptr_t)second)->value
                        : NULL;
}

void table_put(Table *table, const void *first, const void *second, const void *value);
/* Leaves the table empty and usable. */
void table_free(Table *table);

static inline uint64_t hash_mix(uint64_t hash, uint64_t value) {
  hash = (hash * 0x9e3779b97f4a7c15U + value) * 0xd6e8feb86659fd93U;
  return hash ^ (hash >> 32);
}

#endif
