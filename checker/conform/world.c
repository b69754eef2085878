#include "checker/conform/world.h"

#include "lctrs-core/theory/memory.h"

#include <stdarg.h>

static const uint64_t FIRST_ADDRESS = 0x55d3a7c41000;
/* An access just outside a block is in no other. */
enum { GAP = 16, MAX_STRING = 1 << 20 };

uint64_t world_allocate(World *world, uint64_t size, uint64_t alignment) {
  uint64_t end = world->blocks.count
                     ? VECTOR_LAST(world->blocks).start + VECTOR_LAST(world->blocks).size + GAP
                     : FIRST_ADDRESS;
  uint64_t start = ((end + alignment - 1) & -alignment) | alignment;
  VECTOR_PUSH(world->blocks, {start, size, true, false});
  return start;
}

/* A table takes pointers that are not null. */
static char *as_pointer(uint64_t number) {
  return (char *)NULL + 2 * number + 1;
}

uint64_t world_place(World *world, uint64_t number, uint64_t size, uint64_t alignment) {
  char *known = table_get(&world->places, as_pointer(number), as_pointer(size));
  if (!known) {
    known = as_pointer(world_allocate(world, size, alignment));
    table_put(&world->places, as_pointer(number), as_pointer(size), known);
  }
  return (uintptr_t)known / 2;
}

Block *world_block(const World *world, uint64_t address) {
  unsigned low = 0;
  for (unsigned high = world->blocks.count; low < high;) {
    unsigned middle = (low + high) / 2;
    if (world->blocks.items[middle].start <= address)
      low = middle + 1;
    else
      high = middle;
  }
  Block *block = low ? &world->blocks.items[low - 1] : NULL;
  return block && (address == block->start || address - block->start < block->size) ? block : NULL;
}

Term *world_give_up(World *world, const char *format, ...) {
  va_list args;
  va_start(args, format);
  if (!*world->ignorance)
    vsnprintf(world->ignorance, sizeof world->ignorance, format, args);
  va_end(args);
  return NULL;
}

uint8_t world_byte(World *world, uint64_t address) {
  Terms *terms = world->terms;
  Term *byte = memory_load(terms, world->memory, term_number(terms, 64, (int64_t)address), 1);
  if (!term_is_small(byte))
    world_give_up(world, "the library reads a byte that has no value");
  return term_is_small(byte) ? (uint8_t)byte->value : 0;
}

char *world_string(World *world, uint64_t address, uint64_t most) {
  Bytes text = {0};
  for (uint8_t byte = 0; text.size < most && (byte = world_byte(world, address + text.size));) {
    bytes_add(&text, &byte, 1);
    if (text.size == MAX_STRING) {
      world_give_up(world, "a string is too long");
      break;
    }
  }
  return text.data ? text.data : xstrdup("");
}

void world_write(World *world, uint64_t address, const void *bytes, size_t size) {
  Terms *terms = world->terms;
  if (size > MAX_WIDTH / 8)
    world_give_up(world, "the library writes too much");
  else if (size)
    world->memory = memory_write(terms, world->memory, term_number(terms, 64, (int64_t)address),
                                 numbers_import(terms, bytes, 8 * size), term_int(terms, -1));
}

void world_free(World *world) {
  world->terms->interpret = NULL;
  VECTOR_FREE(world->blocks);
  table_free(&world->places);
  free(world->output.data);
}
