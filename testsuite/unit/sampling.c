/* The search by running, on random loops in machine IMP. The loops are also run in C. */
#include "testsuite/unit/unit.h"

#include "checker/program/read.h"
#include "checker/refute/concrete.h"

#include <string.h>

enum { LOOPS = 40, INPUTS = 12, STEPS = 3, MAX_ROUNDS = 30, WORK = 100000, EXPANSIONS = 1000 };
enum { ADD, MULTIPLY, XOR, OR, OPERATIONS };

static const char *const spellings[OPERATIONS] = {"add(unsigned)", "multiply(unsigned)", "xor",
                                                  "or"};

/* for (i = 0; i < n; i++) { the steps on x; if (i == round && x0 == key) x++; } return x; */
typedef struct {
  int operations[STEPS];
  uint32_t operands[STEPS];
  bool has_fault;
  uint32_t round, key;
} Hash;

static uint32_t run_in_c(const Hash *hash, uint32_t n, uint32_t first) {
  uint32_t x = first;
  for (uint32_t i = 0; i < n; i++) {
    for (int step = 0; step < STEPS; step++) {
      uint32_t y = hash->operands[step];
      x = (uint32_t[]){x + y, x * y, x ^ y, x | y}[hash->operations[step]];
    }
    x += hash->has_fault && i == hash->round && first == hash->key;
  }
  return x;
}

static const char *program_of(Checker *checker, const Hash *hash) {
  char *value = xstrdup("'x2");
  for (int step = 0; step < STEPS; step++) {
    char *inner = value;
    value = xasprintf("binary(%s, %s, %u#32)", spellings[hash->operations[step]], inner,
                      hash->operands[step]);
    free(inner);
  }
  char *program = xasprintf(
      "{'entry |-> block(['p0, 'p1], [jump('b1, [0#32, 'p1])]),"
      " 'b1 |-> block(['x1, 'x2], [branch(binary(less(unsigned), 'x1, 'p0), jump('b2, []),"
      "                                   return(['x2]))]),"
      " 'b2 |-> block([], [set('x3, binary(and, binary(equal, 'x1, %u#32),"
      "                                    binary(equal, 'p1, %u#32))),"
      "                    set('x4, binary(add(unsigned), %s, select('x3, %d#32, 0#32))),"
      "                    jump('b1, [binary(add(unsigned), 'x1, 1#32), 'x4])])}",
      hash->round, hash->key, value, hash->has_fault);
  free(value);
  return checker_take(checker, program);
}

static Hash random_hash(uint64_t *random, int operations) {
  Hash hash = {.round = (uint32_t)(unit_random(random) % MAX_ROUNDS),
               .key = (uint32_t)unit_random(random)};
  for (int step = 0; step < STEPS; step++) {
    hash.operations[step] = (int)(unit_random(random) % (unsigned)operations);
    hash.operands[step] = (uint32_t)unit_awkward(random) | 1;
  }
  return hash;
}

static Problem problem_of(Checker *checker, Hash hash, bool has_fault) {
  static const Parameter parameters[] = {{.name = "n", .kind = KIND_UNSIGNED, .width = 32},
                                         {.name = "x", .kind = KIND_UNSIGNED, .width = 32}};
  static const char context[] = "{'objects |-> [], 'private |-> [], 'mirrored |-> []}";
  Pair pair = {.result = KIND_UNSIGNED, .parameters = {parameters, ARRAY_SIZE(parameters)}};
  pair.sides[LEFT] = (Snapshot){.blocks = program_of(checker, &hash), .context = context};
  hash.has_fault = has_fault;
  hash.key += !has_fault; /* Equal code would not be searched. */
  pair.sides[RIGHT] = (Snapshot){.blocks = program_of(checker, &hash), .context = context};
  Problem problem = {.checker = checker, .pair = arena_copy(&checker->arena, &pair, sizeof pair)};
  assert_true(read_problem(&problem, NULL));
  return problem;
}

static void problem_close(Problem *problem) {

  VECTOR_FREE(problem->arguments);
  solver_restart(&problem->checker->solver, 0);
  terms_release(problem->checker->terms);
}

static int load(void **state) {
  Checker *checker = *state = xcalloc(1, sizeof *checker);
  checker->effort = 1;
  return !checker_load(checker, NULL);
}

static int unload(void **state) {
  checker_free(*state);
  free(*state);
  return 0;
}

static uint64_t nothing(void *context, const Input *input) {
  (void)context;
  (void)input;
  return 0;
}

static void traces_end_as_the_loop_does_in_c(void **state) {
  uint64_t random = unit_seed();
  for (int i = 0; i < LOOPS; i++) {
    Hash hash = random_hash(&random, OPERATIONS);
    Problem problem = problem_of(*state, hash, true);
    Tracer tracer = {.problem = &problem,
                     .native = {.terms = problem.checker->terms, .invent = nothing},
                     .expansion_limit = EXPANSIONS};
    Trace traces[SIDES] = {0};
    for (int input = 0; input < INPUTS; input++) {
      uint32_t values[] = {(uint32_t)(unit_random(&random) % (2 * MAX_ROUNDS)),
                           input % 2 ? hash.key : (uint32_t)unit_awkward(&random)};
      uint32_t results[SIDES];
      assert_true(concrete_start(&tracer, &(InputVector){0}));
      for (int j = 0; j < 2; j++)
        native_choose(&tracer.native, native_compile(&tracer.native, problem.arguments.items[j]),
                      values[j]);
      for (int side = LEFT; side < SIDES; side++) {
        hash.has_fault = side == RIGHT;
        results[side] = run_in_c(&hash, values[0], values[1]);
        concrete_run(&tracer, side, WORK, &traces[side]);
        assert_int_equal(traces[side].how, TRACE_ENDED);
        assert_int_equal(VECTOR_LAST(traces[side].observations).values[0].word, results[side]);
      }
      Divergence divergence;
      assert_int_equal(divergence_find(&tracer, traces, &divergence),
                       results[LEFT] != results[RIGHT]);
    }
    for (int side = LEFT; side < SIDES; side++)
      VECTOR_FREE(traces[side].observations);
    concrete_free(&tracer);
    problem_close(&problem);
  }
}

static uint32_t argument_of(const Counterexample *finding, size_t index) {
  return (uint32_t)strtoul(finding->inputs.arguments.items[index].value, NULL, 10);
}

/* With no `or`, each round is one to one, so the fault shows from its round on. */
static void the_least_input_of_a_fault_is_found(void **state) {
  uint64_t random = unit_seed();
  int found = 0;
  for (int i = 0; i < LOOPS; i++) {
    Hash hash = random_hash(&random, OR);
    Problem problem = problem_of(*state, hash, true);
    const Counterexample *finding = fuzz_find(&problem, NULL, 1, &(Coverage){0});
    if (finding) {
      found++;
      assert_int_equal(argument_of(finding, 0), hash.round + 1);
      assert_int_equal(argument_of(finding, 1), hash.key);
    }

    problem_close(&problem);
  }
  assert_in_range(found, LOOPS / 2, LOOPS);
}

static void a_sound_pair_is_run_and_not_refuted(void **state) {
  uint64_t random = unit_seed();
  for (int i = 0; i < LOOPS / 4; i++) {
    Problem problem = problem_of(*state, random_hash(&random, OPERATIONS), false);
    Coverage coverage = {0};
    assert_null(fuzz_find(&problem, NULL, 1, &coverage));
    assert_true(coverage.runs > 0);
    problem_close(&problem);
  }
}

UNIT_GROUP(sampling,
           cmocka_unit_test_setup_teardown(traces_end_as_the_loop_does_in_c, load, unload),
           cmocka_unit_test_setup_teardown(the_least_input_of_a_fault_is_found, load, unload),
           cmocka_unit_test_setup_teardown(a_sound_pair_is_run_and_not_refuted, load, unload))
