/* The evaluator on machine words, against the theories and against plain arrays. */
#include "testsuite/unit/unit.h"

#include "lctrs-core/evaluate/native.h"
#include "lctrs-core/theory/memory.h"

#include <string.h>

enum { ROUNDS = 4000, DEPTH = 3, SPAN = 400, VERSIONS = 60, LONG_SPLICE = 150 };

typedef struct {
  Terms *terms;
  Native native;
  uint64_t random;
  int variables;
} Bench;

/* An expression over slots, and what the theories make of it on the slots' values. */
typedef struct {
  Term *open, *literal;
} Twin;

static unsigned pick(Bench *bench, unsigned count) {
  return (unsigned)(unit_random(&bench->random) % count);
}

static uint8_t byte_at(uint64_t address) {
  return (uint8_t)(address * 37 + 11);
}

static uint64_t invent(void *context, const Input *input) {
  uint64_t value = 0;
  (void)context;
  for (unsigned i = 0; i < input->size; i++)
    value |= (uint64_t)byte_at(input->address + i) << 8 * i;
  return value;
}

static int open_bench(void **state) {
  Bench *bench = *state = xcalloc(1, sizeof *bench);
  bench->terms = terms_new();
  bench->native = (Native){.terms = bench->terms, .invent = invent};
  bench->random = unit_seed();
  native_start(&bench->native, &(InputVector){0});
  return 0;
}

static int close_bench(void **state) {
  Bench *bench = *state;
  native_free(&bench->native);
  terms_free(bench->terms);
  free(bench);
  return 0;
}

static Term *new_variable(Bench *bench, unsigned width) {
  return term_variable(bench->terms, term_int(bench->terms, bench->variables++),
                       terms_sort(bench->terms, SORT_BITS), width);
}

static Twin make_slot(Bench *bench, unsigned width) {
  Twin twin = {new_variable(bench, width),
               term_number(bench->terms, width, (int64_t)unit_awkward(&bench->random))};
  Native *native = &bench->native;
  native_assign(native_compile(native, twin.open), native_compile(native, twin.literal)->datum);
  return twin;
}

static Twin apply(Bench *bench, Op op, unsigned count, const Twin *args) {
  Term *open[3];
  Term *literals[3];
  for (unsigned i = 0; i < count; i++) {
    open[i] = args[i].open;
    literals[i] = args[i].literal;
  }
  return (Twin){theory_apply(bench->terms, op, count, open),
                theory_apply(bench->terms, op, count, literals)};
}

static Twin integer(Bench *bench, unsigned value) {
  return (Twin){term_int(bench->terms, value), term_int(bench->terms, value)};
}

static unsigned any_width(Bench *bench) {
  static const unsigned widths[] = {1, 5, 8, 16, 32, 63, 64, 64, 72, 128};
  return widths[pick(bench, ARRAY_SIZE(widths))];
}

static Twin make_number(Bench *bench, unsigned width, int depth);

static Twin make_test(Bench *bench, int depth) {
  static const Op tests[] = {OP_EQUAL,    OP_ULT,          OP_SLT,
                             OP_SUM_FITS, OP_PRODUCT_FITS, OP_DIFFERENCE_FITS};
  unsigned width = any_width(bench);
  bool connects = depth > 0 && pick(bench, 3) == 0;
  Twin args[2];
  for (int i = 0; i < 2; i++)
    args[i] = connects ? make_test(bench, depth - 1) : make_number(bench, width, depth);
  Twin test = apply(bench, connects ? OP_AND : tests[pick(bench, ARRAY_SIZE(tests))], 2, args);
  return pick(bench, 2) ? test : apply(bench, OP_NOT, 1, &test);
}

static Twin make_resized(Bench *bench, unsigned width, int depth) {
  unsigned other = any_width(bench);
  Twin inner = make_number(bench, other, depth);
  if (other >= width)
    return apply(
        bench, OP_EXTRACT, 3,
        (Twin[]){inner, integer(bench, pick(bench, other - width + 1)), integer(bench, width)});
  return pick(bench, 2)
             ? apply(bench, OP_SEXT, 2, (Twin[]){inner, integer(bench, width)})
             : apply(bench, OP_CONCAT, 2, (Twin[]){make_number(bench, width - other, 0), inner});
}

static Twin make_number(Bench *bench, unsigned width, int depth) {
  static const Op operations[] = {OP_ADD,      OP_MULTIPLY, OP_BITS_AND, OP_BITS_OR,
                                  OP_BITS_XOR, OP_SHL,      OP_LSHR,     OP_ASHR,
                                  OP_UDIV,     OP_UREM,     OP_SDIV,     OP_SREM};
  unsigned choice = pick(bench, 8);
  if (depth <= 0 || choice < 2)
    return depth <= 0 ? make_slot(bench, width) : make_resized(bench, width, depth - 1);
  Twin args[3] = {{0}};
  for (int i = 1; i < 3; i++)
    args[i] = make_number(bench, width, (int)pick(bench, (unsigned)depth));
  if (choice > 2)
    return apply(bench, operations[pick(bench, ARRAY_SIZE(operations))], 2, args + 1);
  args[0] = make_test(bench, depth - 1);
  return apply(bench, OP_ITE, 3, args);
}

static void expressions_have_the_value_of_the_theories(void **state) {
  Bench *bench = *state;
  Native *native = &bench->native;
  for (unsigned round = 0; round < ROUNDS; round++) {
    Twin twin = round % 3 ? make_number(bench, any_width(bench), DEPTH) : make_test(bench, 1);
    Node *node = native_compile(native, twin.open);
    assert_true(term_is_literal(twin.literal));
    assert_ptr_equal(native_literal(native, node, native_evaluate(native, node)), twin.literal);
  }
}

typedef struct {
  const Store *store;
  uint8_t bytes[SPAN];
} Version;

static Version changed(Bench *bench, const Version *old, const Version *other) {
  Version next = *old;
  bool splices = pick(bench, 3) == 0;
  unsigned size = 1 + pick(bench, splices ? LONG_SPLICE : 8);
  unsigned address = pick(bench, SPAN - size);
  unsigned from = pick(bench, SPAN - size);
  uint64_t value = unit_awkward(&bench->random);
  memcpy(next.bytes + address, splices ? other->bytes + from : (const uint8_t *)&value, size);
  next.store =
      splices ? store_splice(&bench->native, old->store, (Range){address, size}, other->store, from)
              : store_write(&bench->native, old->store, address, size, (Datum){.word = value});
  return next;
}

static void every_version_of_a_memory_is_an_array(void **state) {
  Bench *bench = *state;
  static Version versions[VERSIONS];
  for (unsigned round = 0; round < ROUNDS / VERSIONS; round++) {
    native_start(&bench->native, &(InputVector){0});
    versions[0].store = store_inputs(&bench->native, 1);
    versions[1].store = store_blank(&bench->native, 0xa5);
    for (unsigned i = 0; i < SPAN; i++) {
      versions[0].bytes[i] = byte_at(i);
      versions[1].bytes[i] = 0xa5;
    }
    for (unsigned i = 2; i < VERSIONS; i++)
      versions[i] = changed(bench, &versions[i - 1 - pick(bench, 2)], &versions[pick(bench, i)]);
    for (unsigned i = 0; i < ROUNDS; i++) {
      const Version *version = &versions[pick(bench, VERSIONS)];
      unsigned size = 1 + pick(bench, 8);
      unsigned address = pick(bench, SPAN - size);
      uint64_t expected = 0;
      memcpy(&expected, version->bytes + address, size);
      assert_int_equal(store_load(&bench->native, version->store, address, size).word, expected);
    }
  }
}

static void a_digest_comes_back_with_the_contents(void **state) {
  Native *native = &((Bench *)*state)->native;
  const Store *first = store_write(native, store_inputs(native, 1), 16, 4, (Datum){.word = 7});
  const Store *second = store_write(native, first, 16, 4, (Datum){.word = 8});
  const Store *third = store_write(native, second, 16, 4, (Datum){.word = 7});
  assert_int_not_equal(store_digest(first), store_digest(second));
  assert_int_equal(store_digest(first), store_digest(third));
}

static void what_is_unknown_stays_so_in_memory(void **state) {
  Native *native = &((Bench *)*state)->native;
  const Store *store =
      store_write(native, store_blank(native, 0), 6, 4, (Datum){.is_unknown = true});
  assert_true(store_load(native, store, 9, 2).is_unknown);
  assert_false(store_load(native, store, 10, 2).is_unknown);
  assert_false(
      store_load(native, store_write(native, store, 4, 8, (Datum){.word = 1}), 6, 4).is_unknown);
}

static void an_input_is_chosen_only_before_it_is_read(void **state) {
  Bench *bench = *state;
  Native *native = &bench->native;
  Node *early = native_compile(native, new_variable(bench, 32));
  Node *late = native_compile(native, new_variable(bench, 32));
  uint64_t invented = native_evaluate(native, late).word;
  native_choose(native, early, 5);
  native_choose(native, late, invented + 1);
  native_forget(native);
  assert_int_equal(native_evaluate(native, early).word, 5);
  assert_int_equal(native_evaluate(native, late).word, invented);
}

static void a_comparison_tells_how_to_tip_it(void **state) {
  Bench *bench = *state;
  Native *native = &bench->native;
  Term *high = bits_extract(bench->terms, new_variable(bench, 64), 12, 20);
  Node *test =
      native_compile(native, theory_node(bench->terms, OP_EQUAL, SORT_BOOL, 0, 2,
                                         (Term *[]){high, term_number(bench->terms, 20, 0xabcde)}));
  native->is_noting = true;
  assert_false(native_evaluate(native, test).word);
  assert_int_equal(native->comparisons.count, 1);
  Comparison noted = native->comparisons.items[0];
  assert_int_equal(noted.unseen, OUTCOME_SAME);
  Input input = native->inputs.items[noted.operand.origin - 1];
  input.value += (noted.other - noted.operand.word) << noted.operand.shift;
  native_start(native, &(InputVector){.items = &input, .count = 1});
  assert_true(native_evaluate(native, test).word);
}

#define WITH_BENCH(test) cmocka_unit_test_setup_teardown(test, open_bench, close_bench)

UNIT_GROUP(native, WITH_BENCH(expressions_have_the_value_of_the_theories),
           WITH_BENCH(every_version_of_a_memory_is_an_array),
           WITH_BENCH(a_digest_comes_back_with_the_contents),
           WITH_BENCH(what_is_unknown_stays_so_in_memory),
           WITH_BENCH(an_input_is_chosen_only_before_it_is_read),
           WITH_BENCH(a_comparison_tells_how_to_tip_it))
