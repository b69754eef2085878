/* Does what the System V ABI for x86-64 asks of the caller of a function that takes variable
   arguments. The rules leave the list that va_start gives open, and the same for every call. So
   there is one place for the arguments, and only one such call can be under way. */
#include "checker/conform/world.h"

#include "lctrs-core/theory/memory.h"

#include <string.h>

enum { INTEGERS_END = 48, FLOATS_END = 176, STACK_BYTES = 1 << 16, WIDEST_ALIGNMENT = 64 };

/* Where the next argument of each class goes, from the start of the area. */
typedef struct {
  uint64_t integers, floats, stack;
} Offsets;

static uint64_t area_of(World *world) {
  if (!world->variadic_area)
    world->variadic_area = world_allocate(world, STACK_BYTES, WIDEST_ALIGNMENT);
  return world->variadic_area;
}

static const Offsets first = {0, INTEGERS_END, 3 * WIDEST_ALIGNMENT};

Term *variadic_list(World *world) {
  const struct {
    uint32_t integers, floats;
    uint64_t stack, registers;
  } list = {first.integers, first.floats, area_of(world) + first.stack, area_of(world)};
  return numbers_import(world->terms, &list, 8 * sizeof list);
}

/* `class` is as plugin/passing.cc has it. What the rules have no va_arg for is never read. */
static uint64_t next_offset(Offsets *next, const char *class, uint64_t size) {
  uint64_t room = (size + 7) & -8;
  uint64_t *used = &next->stack;
  if (!*class && next->integers + room <= INTEGERS_END) {
    used = &next->integers;
  } else if (!strcmp(class, "F") && next->floats < FLOATS_END) {
    used = &next->floats;
    room = 16;
  } else {
    uint64_t alignment = strtoul(class + strcspn(class, "123456789"), NULL, 10);
    next->stack = alignment ? (next->stack + alignment - 1) & -alignment : next->stack;
  }
  *used += room;
  return *used - room;
}

Term *variadic_pass(World *world, Term *contents, Term *expressions, Term *values) {
  Terms *terms = world->terms;
  Term *parts[] = {contents->args[0], contents->args[1]};
  Offsets next = first;
  for (; term_is_cons(values); values = values->args[1], expressions = expressions->args[1]) {
    const Term *expression = expressions->args[0];
    const Term *value = values->args[0];
    unsigned size = (value->args[0]->width + 7) / 8;
    uint64_t offset =
        next_offset(&next, code_is(expression, "classed") ? expression->args[0]->name : "", size);
    if (next.stack > STACK_BYTES)
      world_give_up(world, "too many arguments");
    for (unsigned i = 0; i < ARRAY_SIZE(parts); i++)
      parts[i] =
          memory_write(terms, parts[i], term_number(terms, 64, (int64_t)(area_of(world) + offset)),
                       bits_zext(terms, value->args[i], 8 * size), term_int(terms, -1));
  }
  return term_construct(terms, contents->symbol, parts);
}
