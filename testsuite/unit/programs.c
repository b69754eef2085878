/* Random IMP programs against their mutants. What is proved equivalent must run alike in the
   interpreter here, which shares nothing with the rules. */
#include "testsuite/unit/unit.h"

#include "checker/program/library.h"
#include "lctrs-core/search/portfolio.h"
#include "lctrs-core/search/sampled/simulate.h"
#include "lctrs-core/syntax/module.h"

#include <string.h>
#include <sys/resource.h>

enum { PAIRS = 80, INPUTS = 300, VARIABLES = 4, MAX_NODES = 600, FUEL = 300, LIMIT = 1 << 30 };
enum { STACK_BYTES = 100 << 20 };

typedef enum {
  NUMBER,
  VARIABLE,
  PLUS,
  MINUS,
  TIMES,
  LESS,
  AT_MOST,
  EQUAL,
  UNEQUAL,
  ASSIGN,
  SEQUENCE,
  IF,
  WHILE
} Kind;

typedef struct {
  Kind kind;
  int value; /* A number, or the index of a variable. */
  int parts[3];
} Node;

typedef struct {
  Node nodes[MAX_NODES];
  int count, root;
} Program;

static uint64_t random_state;

static int below(int bound) {
  return (int)(unit_random(&random_state) % (unsigned)bound);
}

static int add(Program *program, Node node) {
  assert_true(program->count < MAX_NODES);
  program->nodes[program->count] = node;
  return program->count++;
}

static int leaf(Program *program, Kind kind, int value) {
  return add(program, (Node){kind, value, {0}});
}

static int binary(Program *program, Kind kind, int a, int b) {
  return add(program, (Node){kind, 0, {a, b}});
}

static int expression(Program *program, int depth) {
  if (depth == 0 || below(3) == 0)
    return below(3) ? leaf(program, VARIABLE, below(VARIABLES)) : leaf(program, NUMBER, below(4));
  Kind kind = below(8) ? PLUS + below(2) : TIMES;
  int first = expression(program, depth - 1);
  return binary(program, kind, first, expression(program, 0));
}

static int statement(Program *program, int depth);

/* Most loops count towards a limit, unless their bodies get in the way. */
static int loop(Program *program, int depth) {
  int counter = below(VARIABLES);
  int current = leaf(program, VARIABLE, counter);
  int next = binary(program, PLUS, current, leaf(program, NUMBER, 1 + (below(4) == 0)));
  int body = statement(program, depth - 1);
  body = binary(program, SEQUENCE, body, add(program, (Node){ASSIGN, counter, {next}}));
  Kind kind = below(6) ? LESS : UNEQUAL;
  return binary(program, WHILE, binary(program, kind, current, expression(program, 0)), body);
}

static int statement(Program *program, int depth) {
  Node node = {.kind = ASSIGN + (depth ? below(4) : 0), .value = below(VARIABLES)};
  if (node.kind == WHILE)
    return loop(program, depth);
  node.parts[0] = node.kind == SEQUENCE ? statement(program, depth - 1) : expression(program, 1);
  if (node.kind == IF) {
    Kind kind = LESS + below(4);
    node.parts[0] = binary(program, kind, node.parts[0], expression(program, 0));
    node.parts[2] = statement(program, depth - 1);
  }
  if (node.kind != ASSIGN)
    node.parts[1] = statement(program, depth - 1);
  return add(program, node);
}

/* Some of these keep the meaning, some do so by luck, and some do not. */
static void mutate(Program *program) {
  Node *node = &program->nodes[below(program->count)];
  Node old = *node;
  if (old.kind <= VARIABLE || old.kind == ASSIGN) {
    node->value = old.kind == NUMBER ? old.value + 1 : below(VARIABLES);
  } else if (old.kind == WHILE) {
    int again = binary(program, SEQUENCE, old.parts[1], add(program, old));
    int nothing = add(program, (Node){ASSIGN, 0, {leaf(program, VARIABLE, 0)}});
    *node = below(3) ? (Node){IF, 0, {old.parts[0], again, nothing}} : program->nodes[again];
  } else if (old.kind >= LESS && old.kind <= UNEQUAL && below(2)) {
    node->kind = LESS + below(4);
  } else {
    int first = old.kind == IF;
    node->parts[first] = old.parts[first + 1];
    node->parts[first + 1] = old.parts[first];
  }
}

static void write_node(FILE *out, const Program *program, int index) {
  static const char *const forms[] = {[NUMBER] = "#",
                                      [VARIABLE] = "v#",
                                      [PLUS] = "(@ + @)",
                                      [MINUS] = "(@ - @)",
                                      [TIMES] = "(@ * @)",
                                      [LESS] = "@ < @",
                                      [AT_MOST] = "@ <= @",
                                      [EQUAL] = "@ == @",
                                      [UNEQUAL] = "@ != @",
                                      [ASSIGN] = "v# = @;",
                                      [SEQUENCE] = "{ @ @ }",
                                      [IF] = "if (@) { @ } else { @ }",
                                      [WHILE] = "while (@) { @ }"};
  const Node *node = &program->nodes[index];
  const int *part = node->parts;
  for (const char *next = forms[node->kind]; *next; next++)
    if (*next == '@')
      write_node(out, program, *part++);
    else
      fprintf(out, *next == '#' ? "%d" : "%c", *next == '#' ? node->value : *next);
}

typedef struct {
  int64_t values[VARIABLES];
  int fuel; /* Rounds left. */
  bool overflowed;
} Machine;

static int64_t execute(Machine *machine, const Program *program, int index) {
  const Node *node = &program->nodes[index];
  if (node->kind <= VARIABLE)
    return node->kind == NUMBER ? node->value : machine->values[node->value];
  int64_t a = execute(machine, program, node->parts[0]);
  if (node->kind == ASSIGN)
    return machine->values[node->value] = a;
  if (node->kind == IF)
    return execute(machine, program, node->parts[a ? 1 : 2]);
  if (node->kind == WHILE) {
    for (; a && --machine->fuel > 0; a = execute(machine, program, node->parts[0]))
      execute(machine, program, node->parts[1]);
    return 0;
  }
  int64_t b = execute(machine, program, node->parts[1]);
  int64_t results[] = {[PLUS] = a + b,     [MINUS] = a - b,  [TIMES] = a * b,    [LESS] = (a < b),
                       [AT_MOST] = a <= b, [EQUAL] = a == b, [UNEQUAL] = a != b, [SEQUENCE] = 0};
  machine->overflowed |= llabs(results[node->kind]) > LIMIT;
  return machine->overflowed ? 0 : results[node->kind];
}

/* With `fully`, taking a hundred times as many rounds as the other counts as not ending. */
static bool differ(const Program *programs, bool fully) {
  for (int input = 0; input < INPUTS; input++) {
    Machine machines[SIDES] = {{.fuel = 100 * FUEL}};
    for (int i = 0; i < VARIABLES; i++)
      machines[LEFT].values[i] = input % 4 ? below(13) - 4 : below(61) - 30;
    machines[RIGHT] = machines[LEFT];
    for (int side = LEFT; side < SIDES; side++)
      execute(&machines[side], &programs[side], programs[side].root);
    if (machines[LEFT].overflowed || machines[RIGHT].overflowed)
      continue;
    if (machines[LEFT].fuel > 0 && machines[RIGHT].fuel > 0
            ? memcmp(machines[LEFT].values, machines[RIGHT].values, sizeof machines->values) != 0
            : fully && (machines[LEFT].fuel > 99 * FUEL || machines[RIGHT].fuel > 99 * FUEL))
      return true;
  }
  return false;
}

static char *problem_of(const Program *programs, bool fully) {
  char *text = NULL;
  size_t size = 0;
  FILE *out = open_memstream(&text, &size);
  fprintf(out,
          "include \"imp.lctrs\"; var env : Env;\n"
          "prove %s equivalence \"mutant\" { semantics IMP1;\n  goal",
          fully ? "full" : "partial");
  for (int side = LEFT; side < SIDES; side++) {
    fputs(side == LEFT ? " <[imp`" : "\n     ~ <[imp`", out);
    write_node(out, &programs[side], programs[side].root);
    fputs("`], env, {}>", out);
  }
  fputs(";\n  base <[], env, {}> ~ <[], env, {}>; }\n", out);
  fclose(out);
  return text;
}

static bool is_proved(Solver *solver, const char *text) {
  Module *module = module_new(library_files);
  if (!module_read_text(module, "<mutant>", text))
    fail_msg("%s\n%s", module->error, text);
  solver->terms = module->terms;
  solver_restart(solver, SIMULATION_UNITS / 50);
  const Theorem *theorem = search_simulation(module->queries.items, solver).theorem;
  bool proved = theorem_conclusion(theorem, module->queries.items) == CONCLUDES_CLAIM;
  theorem_free(theorem);
  solver_restart(solver, 0);
  module_free(module);
  return proved;
}

/* The rewriter recurses deeply before it gives up on a loop that does not end. */
static void enlarge_stack(void) {
  struct rlimit limit;
  assert_int_equal(getrlimit(RLIMIT_STACK, &limit), 0);
  limit.rlim_cur = limit.rlim_max < STACK_BYTES ? limit.rlim_max : STACK_BYTES;
  assert_int_equal(setrlimit(RLIMIT_STACK, &limit), 0);
}

static void proofs_agree_with_runs(void **state) {
  (void)state;
  enlarge_stack();
  random_state = unit_seed();
  Solver solver = {0};
  int proved_loops = 0;
  int different = 0;
  for (int pair = 0; pair < PAIRS; pair++) {
    static Program programs[SIDES];
    programs[LEFT].count = 0;
    programs[LEFT].root = pair % 2 ? loop(programs, 2) : statement(programs, 2);
    programs[RIGHT] = programs[LEFT];
    mutate(&programs[RIGHT]);
    bool fully = below(4) > 0;
    char *text = problem_of(programs, fully);
    bool proved = is_proved(&solver, text);
    bool differs = differ(programs, fully);
    if (proved && differs)
      fail_msg("proved, but the runs differ:\n%s", text);
    proved_loops += proved && strstr(text, "while");
    different += differs;
    free(text);
  }
  solver_free(&solver);
  assert_true(proved_loops >= PAIRS / 10);
  assert_true(different >= PAIRS / 10);
}

UNIT_GROUP(programs, cmocka_unit_test(proofs_agree_with_runs))
