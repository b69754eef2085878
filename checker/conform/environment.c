#include "checker/conform/environment.h"

#include "lctrs-core/theory/memory.h"

#include <stdarg.h>

static const uint64_t FIRST_ADDRESS = 0x55d3a7c41000;
/* An access just outside a block is in no other. */
enum { GAP = 16, MAX_STRING = 1 << 20 };

uint64_t environment_allocate(Environment *environment, uint64_t size, uint64_t alignment) {
  uint64_t end = environment->blocks.count ? VECTOR_LAST(environment->blocks).start +
                                                 VECTOR_LAST(environment->blocks).size + GAP
                                           : FIRST_ADDRESS;
  uint64_t start = ((end + alignment - 1) & -alignment) | alignment;
  VECTOR_PUSH(environment->blocks, {start, size, true, false});
  return start;
}

/* A table takes pointers that are not null. */
static char *as_pointer(uint64_t number) {
  return (char *)NULL + 2 * number + 1;
}

uint64_t environment_place(Environment *environment, uint64_t number, uint64_t size,
                           uint64_t alignment) {
  char *known = table_get(&environment->places, as_pointer(number), as_pointer(size));
  if (!known) {
    known = as_pointer(environment_allocate(environment, size, alignment));
    table_put(&environment->places, as_pointer(number), as_pointer(size), known);
  }
  return (uintptr_t)known / 2;
}

Allocation *environment_block(const Environment *environment, uint64_t address) {
  unsigned low = 0;
  for (unsigned high = environment->blocks.count; low < high;) {
    unsigned middle = (low + high) / 2;
    if (environment->blocks.items[middle].start <= address)
      low = middle + 1;
    else
      high = middle;
  }
  Allocation *block = low ? &environment->blocks.items[low - 1] : NULL;
  return block && (address == block->start || address - block->start < block->size) ? block : NULL;
}

Term *environment_give_up(Environment *environment, const char *format, ...) {
  va_list args;
  va_start(args, format);
  if (!*environment->ignorance)
    vsnprintf(environment->ignorance, sizeof environment->ignorance, format, args);
  va_end(args);
  return NULL;
}

uint8_t environment_byte(Environment *environment, uint64_t address) {
  Terms *terms = environment->terms;
  Term *byte = memory_load(terms, environment->memory, term_number(terms, 64, (int64_t)address), 1);
  if (!term_is_small(byte))
    environment_give_up(environment, "the library reads a byte that has no value");
  return term_is_small(byte) ? (uint8_t)byte->value : 0;
}

char *environment_string(Environment *environment, uint64_t address, uint64_t most) {
  Bytes text = {0};
  for (uint8_t byte = 0;
       text.size < most && (byte = environment_byte(environment, address + text.size));) {
    bytes_add(&text, &byte, 1);
    if (text.size == MAX_STRING) {
      environment_give_up(environment, "a string is too long");
      break;
    }
  }
  return text.data ? text.data : xstrdup("");
}

void environment_write(Environment *environment, uint64_t address, const void *bytes, size_t size) {
  Terms *terms = environment->terms;
  if (size > MAX_WIDTH / 8)
    environment_give_up(environment, "the library writes too much");
  else if (size)
    environment->memory =
        memory_write(terms, environment->memory, term_number(terms, 64, (int64_t)address),
                     numbers_import(terms, bytes, 8 * size), term_int(terms, -1));
}

void environment_free(Environment *environment) {
  environment->terms->interpret = NULL;
  VECTOR_FREE(environment->blocks);
  table_free(&environment->places);
  free(environment->output.data);
}
