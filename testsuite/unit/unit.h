/* What the unit tests share. */
#ifndef TESTSUITE_UNIT_H
#define TESTSUITE_UNIT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

void unit_register(const char *name, const struct CMUnitTest *tests, size_t count);

/* Registers a file's tests, given as cmocka_unit_test(...). */
#define UNIT_GROUP(name, ...)                                                                      \
  __attribute__((constructor)) static void register_##name(void) {                                 \
    static const struct CMUnitTest tests[] = {__VA_ARGS__};                                        \
    unit_register(#name, tests, sizeof tests / sizeof *tests);                                     \
  }

/* The seed of property tests: EQUIVCHECK_SEED, or a fixed one. */
uint64_t unit_seed(void);
uint64_t unit_random(uint64_t *state);
/* A number that is often small, or near a power of two. */
uint64_t unit_awkward(uint64_t *state);

#endif
