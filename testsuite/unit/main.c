/* Runs every group, or the one that is named. */
#include "testsuite/unit/unit.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_GROUPS = 64 };

static struct {
  const char *name;
  const struct CMUnitTest *tests;
  size_t count;
} groups[MAX_GROUPS];
static size_t group_count;

void unit_register(const char *name, const struct CMUnitTest *tests, size_t count) {
  if (group_count == MAX_GROUPS)
    abort();
  groups[group_count].name = name;
  groups[group_count].tests = tests;
  groups[group_count++].count = count;
}

uint64_t unit_seed(void) {
  const char *seed = getenv("EQUIVCHECK_SEED");
  return seed ? strtoull(seed, NULL, 10) : 1;
}

uint64_t unit_random(uint64_t *state) {
  uint64_t mixed = *state += 0x9e3779b97f4a7c15U;
  mixed = (mixed ^ mixed >> 32) * 0xd6e8feb86659fd93U;
  return mixed ^ mixed >> 29;
}

uint64_t unit_awkward(uint64_t *state) {
  uint64_t near = unit_random(state) % 5 - 2;
  switch (unit_random(state) % 4) {
  case 0:
    return near;
  case 1:
    return ((uint64_t)1 << unit_random(state) % 64) + near;
  case 2:
    return ((uint64_t)1 << ((8U << unit_random(state) % 4) - 1)) + near;
  default:
    return unit_random(state);
  }
}

int main(int argc, char **argv) {
  int failed = 0;
  for (size_t i = 0; i < group_count; i++)
    if (argc < 2 || strcmp(argv[1], groups[i].name) == 0)
      failed |=
          _cmocka_run_group_tests(groups[i].name, groups[i].tests, groups[i].count, NULL, NULL);
  return failed != 0;
}
