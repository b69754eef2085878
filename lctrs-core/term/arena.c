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

enum { FIRST_CAPACITY = 32 };

static void grow(Table *table) {
  Table old = *table;
  unsigned capacity = !old.entries ? FIRST_CAPACITY : (old.mask + 1) * (old.mask < 4096 ? 4 : 2);
  table->entries = xcalloc(capacity, sizeof(TableEntry));
  table->mask = capacity - 1;
  for (unsigned i = 0; old.entries && i <= old.mask; i++)
    if (old.entries[i].second)
      *table_find(table, old.entries[i].first, old.entries[i].second) = old.entries[i];
  free(old.entries);
}

void table_put(Table *table, const void *first, const void *second, const void *value) {
  if (2 * table->count >= table->mask)
    grow(table);
  TableEntry *entry = table_find(table, (uintptr_t)first, ~(uintptr_t)second);
  table->count += !entry->second;
  *entry = (TableEntry){(uintptr_t)first, ~(uintptr_t)second, value};
}

void table_free(Table *table) {
  free(table->entries);
  *table = (Table){0};
}
