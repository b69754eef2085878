#include "lctrs-core/term/arena.h"

#include <libiberty/libiberty.h>
#include <stdlib.h>
#include <string.h>

void arena_init(Arena *arena) {
  obstack_specify_allocation(arena, 32000, 8, xmalloc, free);
}

void arena_free(Arena *arena) {
  obstack_free(arena, NULL);
}

void *arena_new(Arena *arena, size_t size) {
  return memset(obstack_alloc(arena, size), 0, size);
}

void *arena_copy(Arena *arena, const void *data, size_t size) {
  return size ? obstack_copy(arena, data, size) : NULL;
}

typedef struct {
  const void *first, *second, *value;
} Entry;

static hashval_t hash_entry(const void *pointer) {
  const Entry *entry = pointer;
  return (hashval_t)hash_mix((uintptr_t)entry->first, (uintptr_t)entry->second);
}

static int same_key(const void *one, const void *other) {
  const Entry *a = one;
  const Entry *b = other;
  return a->first == b->first && a->second == b->second;
}

void *table_get(const Table *table, const void *first, const void *second) {
  if (!table->entries)
    return NULL;
  Entry key = {first, second, NULL};
  const Entry *entry = htab_find_with_hash(table->entries, &key, hash_entry(&key));
  return entry ? (void *)entry->value : NULL;
}

void table_put(Table *table, const void *first, const void *second, const void *value) {
  if (!table->entries) {
    table->entries = htab_create(61, hash_entry, same_key, NULL);
    table->arena = xmalloc(sizeof(Arena));
    arena_init(table->arena);
  }
  Entry entry = {first, second, value};
  void **slot = htab_find_slot_with_hash(table->entries, &entry, hash_entry(&entry), INSERT);
  if (*slot)
    ((Entry *)*slot)->value = value;
  else
    *slot = arena_copy(table->arena, &entry, sizeof entry);
}

void table_free(Table *table) {
  if (table->entries) {
    htab_delete(table->entries);
    arena_free(table->arena);
    free(table->arena);
  }
  *table = (Table){0};
}
