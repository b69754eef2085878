/* The theories of memory and of maps are held against plain arrays. Terms are built with symbolic
   addresses, which get their values only afterwards. */
#include "testsuite/unit/unit.h"

#include "lctrs-core/entail/abstraction.h"
#include "lctrs-core/rewrite/rewrite.h"
#include "lctrs-core/theory/memory.h"

#include <string.h>

enum { ROUNDS = 3000, SIZE = 64, REACH = 12, CLASSES = 3, KEYS = 200 };

typedef struct {
  Terms *terms;
  uint64_t random;
  Table values; /* Of the variables. */
} Maker;

typedef struct {
  Term *term;
  unsigned char bytes[SIZE];
  int readers[SIZE];
} Twin;

static unsigned pick(Maker *maker, unsigned count) {
  return (unsigned)(unit_random(&maker->random) % count);
}

/* A term that has the given value: a constant, or one of two variables plus a constant. */
static Term *disguised(Maker *maker, unsigned width, uint64_t value) {
  Terms *terms = maker->terms;
  unsigned choice = pick(maker, 3);
  if (choice == 0)
    return term_number(terms, width, (int64_t)value);
  Term *variable =
      term_variable(terms, term_int(terms, choice), terms_sort(terms, SORT_BITS), width);
  table_put(&maker->values, variable, NULL, term_number(terms, width, choice));
  return linear_offset(terms, variable, (int64_t)(value - choice));
}

static Twin make_memory(Maker *maker, int depth);

static void add_write(Maker *maker, Twin *twin, int depth) {
  Terms *terms = maker->terms;
  unsigned at = pick(maker, REACH);
  unsigned size = 1U << pick(maker, 4);
  int readers = pick(maker, 2) ? -1 : (int)pick(maker, 1 << CLASSES) | 1;
  Term *args[] = {twin->term, disguised(maker, 64, at), NULL, term_int(terms, readers), NULL, NULL};
  if (pick(maker, 4)) {
    uint64_t value = pick(maker, 4) ? unit_random(&maker->random) : 0;
    memcpy(twin->bytes + at, &value, size);
    args[MEMORY_VALUE] = disguised(maker, 8 * size, value);
    twin->term = theory_apply(terms, OP_WRITE, 4, args);
  } else {
    Twin source = make_memory(maker, depth / 2);
    unsigned from = pick(maker, REACH);
    size = pick(maker, 4) ? pick(maker, REACH) : 30 + pick(maker, REACH);
    memcpy(twin->bytes + at, source.bytes + from, size);
    args[MEMORY_LENGTH] = disguised(maker, 64, size);
    args[MEMORY_SOURCE] = source.term;
    args[MEMORY_FROM] = disguised(maker, 64, from);
    twin->term = theory_apply(terms, OP_SPLICE, 6, args);
  }
  for (unsigned i = 0; i < size; i++)
    twin->readers[at + i] = readers;
}

static Twin make_memory(Maker *maker, int depth) {
  Terms *terms = maker->terms;
  Twin twin = {0};
  if (depth == 0) {
    uint64_t content = pick(maker, 2) * unit_random(&maker->random);
    bool is_table = pick(maker, 2);
    Term *number = term_number(terms, is_table ? 64 : 8, (int64_t)content);
    twin.term = theory_apply(terms, is_table ? OP_TABLE : OP_BLANK, 1, &number);
    for (unsigned i = 0; i < SIZE; i++) {
      twin.bytes[i] = !is_table ? content : i < 8 ? content >> 8 * i : 0;
      twin.readers[i] = -1;
    }
    return twin;
  }
  twin = make_memory(maker, depth - 1);
  Twin other = twin;
  add_write(maker, &other, depth - 1);
  if (pick(maker, 5))
    return other;
  bool taken = pick(maker, 2);
  Term *condition = logic_equal(terms, disguised(maker, 8, taken), term_number(terms, 8, 1));
  twin.term = other.term = logic_ite(terms, condition, other.term, twin.term);
  return taken ? other : twin;
}

/* Half of the time, through the definitions that the solver is given. */
static Term *evaluate(Maker *maker, Term *term) {
  Terms *terms = maker->terms;
  if (pick(maker, 2))
    term = abstraction_unfold_all(terms, term, UINT32_MAX);
  return abstraction_unfold_all(terms, rewrite_substitute(terms, term, &maker->values), UINT32_MAX);
}

static void loads_see_what_was_written(void **state) {
  (void)state;
  Maker maker = {.terms = terms_new(), .random = unit_seed()};
  Terms *terms = maker.terms;
  for (unsigned round = 0; round < ROUNDS; round++) {
    Twin twin = make_memory(&maker, 1 + (int)pick(&maker, 6));
    unsigned at = pick(&maker, REACH + 4);
    unsigned size = 1U << pick(&maker, 4);
    Term *class = term_int(terms, pick(&maker, CLASSES));
    Term *address = disguised(&maker, 64, at);
    uint64_t value = 0;
    memcpy(&value, twin.bytes + at, size);
    bool readable = true;
    for (unsigned i = 0; i < size; i++)
      readable &= twin.readers[at + i] >> class->value & 1;
    Term *expected = term_number(terms, 8 * size, (int64_t)value);
    assert_ptr_equal(evaluate(&maker, memory_load(terms, twin.term, address, size)), expected);
    assert_ptr_equal(evaluate(&maker, memory_typed(terms, twin.term, address,
                                                   term_number(terms, 64, size), class)),
                     term_bool(terms, readable));
    if (readable)
      assert_ptr_equal(evaluate(&maker, memory_read(terms, twin.term, address, size, class)),
                       expected);
    table_free(&maker.values);
  }
  terms_free(terms);
}

static void equal_maps_are_one_term(void **state) {
  (void)state;
  Maker maker = {.terms = terms_new(), .random = unit_seed()};
  Terms *terms = maker.terms;
  Term *latest[KEYS] = {0};
  Term *map = terms->empty_map;
  for (unsigned round = 0; round < KEYS; round++) {
    unsigned key = pick(&maker, KEYS);
    latest[key] = term_int(terms, round);
    map = map_update(terms, map, term_int(terms, key), latest[key]);
  }
  Term *in_order = terms->empty_map;
  for (unsigned key = 0; key < KEYS; key++) {
    assert_ptr_equal(map_find(map, term_int(terms, key)), latest[key]);
    if (latest[key])
      in_order = map_update(terms, in_order, term_int(terms, key), latest[key]);
  }
  assert_ptr_equal(in_order, map);
  terms_free(terms);
}

UNIT_GROUP(memory, cmocka_unit_test(loads_see_what_was_written),
           cmocka_unit_test(equal_maps_are_one_term))
