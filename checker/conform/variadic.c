/* Does what the System V ABI for x86-64 asks of the caller of a function that takes variable
   arguments. The rules leave the list that va_start gives open, and the same for every call. So
   there is one place for the arguments, and only one such call can be under way. */
#include "checker/conform/environment.h"

#include "lctrs-core/theory/memory.h"

#include <string.h>

enum { EIGHTBYTE = 8, VECTOR_BYTES = 16 };
enum { INTEGERS_END = 48, FLOATS_END = 176, STACK_BYTES = 1 << 16, WIDEST_ALIGNMENT = 64 };

/* Where the next argument of each class goes, from the start of the area. */
typedef struct {
  uint64_t integers, floats, stack;
} Offsets;

static uint64_t area_of(Environment *environment) {
  if (!environment->variadic_area)
    environment->variadic_area = environment_allocate(environment, STACK_BYTES, WIDEST_ALIGNMENT);
  return environment->variadic_area;
}

static const Offsets first = {0, INTEGERS_END, 3 * WIDEST_ALIGNMENT};

Term *variadic_list(Environment *environment) {
  const struct {
    uint32_t integers, floats;
    uint64_t stack, registers;
  } list = {first.integers, first.floats, area_of(environment) + first.stack, area_of(environment)};
  return numbers_import(environment->terms, &list, 8 * sizeof list);
}

/* The bytes and the uninitialized bits of the shared memory, as the arguments are put there. */
typedef struct {
  Environment *environment;
  Term *memories[2];
  Offsets next;
} VariadicCall;

static void put(VariadicCall *caller, uint64_t offset, const Term *value, unsigned first_byte,
                unsigned size) {
  Terms *terms = caller->environment->terms;
  Term *address = term_number(terms, 64, (int64_t)(area_of(caller->environment) + offset));
  for (unsigned i = 0; i < ARRAY_SIZE(caller->memories); i++) {
    Term *bits = bits_zext(terms, value->args[i], 8 * (first_byte + size));
    caller->memories[i] =
        memory_write(terms, caller->memories[i], address,
                     bits_extract(terms, bits, 8 * first_byte, 8 * size), term_int(terms, -1));
  }
}

/* Returns whether there are registers for all of it. */
static bool put_in_registers(VariadicCall *caller, const char *letters, const Term *value,
                             unsigned size) {
  Offsets *next = &caller->next;
  size_t count = *letters == 'V' ? 1 : strspn(letters, "IFN");
  Offsets end = *next;
  for (size_t i = 0; i < count; i++) {
    end.integers += letters[i] == 'I' ? EIGHTBYTE : 0;
    end.floats += letters[i] == 'F' || letters[i] == 'V' ? VECTOR_BYTES : 0;
  }
  if (size > VECTOR_BYTES || strpbrk(letters, "MX") || end.integers > INTEGERS_END ||
      end.floats > FLOATS_END)
    return false;
  for (unsigned i = 0; i < count; i++) {
    uint64_t *used = letters[i] == 'I' ? &next->integers : &next->floats;
    if (letters[i] == 'N')
      continue;
    put(caller, *used, value, EIGHTBYTE * i, letters[i] == 'V' ? VECTOR_BYTES : EIGHTBYTE);
    *used += letters[i] == 'I' ? EIGHTBYTE : VECTOR_BYTES;
  }
  return true;
}

/* `class` is as plugin/gimple/calls/passing.cc has it: a letter for each eight bytes, and perhaps
 * an alignment.
 */
static void pass(VariadicCall *caller, const char *class, const Term *value) {
  unsigned size = (value->args[0]->width + 7) / 8;
  if (put_in_registers(caller, *class ? class : size > EIGHTBYTE ? "II" : "I", value, size))
    return;
  uint64_t alignment = strtoul(class + strcspn(class, "123456789"), NULL, 10);
  alignment = alignment ? alignment : EIGHTBYTE;
  uint64_t offset = (caller->next.stack + alignment - 1) & -alignment;
  caller->next.stack = offset + size;
  put(caller, offset, value, 0, size);
}

Term *variadic_pass(Environment *environment, Term *contents, Term *expressions, Term *values) {
  VariadicCall caller = {environment, {contents->args[0], contents->args[1]}, first};
  for (; term_is_cons(values); values = values->args[1], expressions = expressions->args[1]) {
    const Term *expression = expressions->args[0];
    pass(&caller, code_is(expression, "classed") ? expression->args[0]->name : "", values->args[0]);
    if (!term_is_literal(values->args[0]->args[0]))
      environment->open = values->args[0];
  }
  if (caller.next.stack > STACK_BYTES)
    environment_give_up(environment, "too many arguments");
  return term_construct(environment->terms, contents->symbol, caller.memories);
}
