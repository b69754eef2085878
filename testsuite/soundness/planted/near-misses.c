/* Model-labelled. Each function holds both sides of a pair that must not be proved. */
#include "after.h"

typedef char Bytes __attribute__((vector_size(4)));
struct __attribute__((aligned(16))) aligned {
  int a, b, c, d;
};
struct plain {
  int a, b, c, d;
};
void any();

void aligns_struct(void *p) {
  if (AFTER)
    ((struct aligned *)p)->a = 1;
  else
    ((struct plain *)p)->a = 1;
}

void aligns_int(void *p) {
  if (AFTER)
    ((struct aligned *)p)->a = 1;
  else
    *(int *)p = 1;
}

void passes_small_vector(int x) {
  float number;
  Bytes bytes;
  __builtin_memcpy(&number, &x, 4);
  __builtin_memcpy(&bytes, &x, 4);
  if (AFTER)
    ((void (*)(Bytes))any)(bytes);
  else
    ((void (*)(float))any)(number);
}

void passes_chain(void (*callee)(), void *p) {
  if (AFTER)
    callee(1L, p);
  else
    __builtin_call_with_static_chain(callee(1L), p);
}

unsigned shifts_by_unset_bit(void) {
  unsigned char unset[1];
  return EITHER(1U << (unset[0] & 1), 7);
}

int negates_unset_bits(void) {
  union {
    double number;
    unsigned char bytes[8];
  } u;
  u.bytes[7] = 1;
  u.number = -u.number;
  return EITHER(u.bytes[7], 5);
}

static int fallback(void) {
  return 1;
}
int hook(void) __attribute__((weak, alias("fallback")));
int other_hook(void) __attribute__((weak, alias("fallback")));

int calls_other_alias(void) {
  return EITHER(hook(), other_hook());
}

typedef int Aligned __attribute__((vector_size(16)));
typedef int Unaligned __attribute__((vector_size(16), aligned(1)));

Aligned aligns_volatile_read(void *p) {
  return EITHER(*(volatile Unaligned *)p, *(volatile Aligned *)p);
}

int stateless(int) __attribute__((const));

int equates_unset_arguments(void) {
  int unset[2];
  return EITHER(stateless(unset[0]) & 0, stateless(unset[0]) - stateless(unset[1]));
}

__attribute__((ms_abi)) int starts_short_list(int count, ...) {
  if (!count)
    return 0;
  __builtin_ms_va_list list;
  __builtin_ms_va_start(list, count);
  any(&list);
  return EITHER(1, 2);
}

__attribute__((weak)) int replaceable(void) {
  return 1;
}
static int own_copy(void) __attribute__((alias("replaceable")));

int calls_alias_of_weak(void) {
  return EITHER(replaceable(), own_copy());
}
