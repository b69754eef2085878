/* Arenas (obstacks), and tables keyed by a pair of pointers (libiberty's hash tables). */
#ifndef LCTRS_ARENA_H
#define LCTRS_ARENA_H

#include <stddef.h>

#include <libiberty/hashtab.h>
#include <obstack.h>
#include <stdint.h>

typedef struct obstack Arena;

void arena_init(Arena *arena);
void arena_free(Arena *arena);
/* Zeroed storage that lasts as long as the arena. */
void *arena_new(Arena *arena, size_t size);
void *arena_copy(Arena *arena, const void *data, size_t size);

/* A zeroed table is empty. Either half of a key may be NULL. */
typedef struct {
  htab_t entries;
  Arena *arena;
} Table;

/* NULL when the key is absent. */
void *table_get(const Table *table, const void *first, const void *second);
void table_put(Table *table, const void *first, const void *second, const void *value);
/* Leaves the table empty and usable. */
void table_free(Table *table);

static inline uint64_t hash_mix(uint64_t hash, uint64_t value) {
  hash = (hash * 0x9e3779b97f4a7c15U + value) * 0xd6e8feb86659fd93U;
  return hash ^ (hash >> 32);
}

#endif
