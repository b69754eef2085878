/* Runs the tests in the file TESTS natively, and prints their cases for checker/conform/main.c.
   Its arguments are a seed and the number of cases for each test. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define TEST(number, row, title, A, B, C, R, LaneA, LaneB, LaneC, LaneR, guard, ...)               \
  void test_##number(Case *io);                                                                    \
  static int guard_##number(const Case *io, int lane) {                                            \
    LaneA a = ((const LaneA *)SLOT(0))[lane % (sizeof(A) / sizeof a)];                             \
    LaneB b = ((const LaneB *)SLOT(1))[lane % (sizeof(B) / sizeof b)];                             \
    LaneC c = ((const LaneC *)SLOT(2))[lane % (sizeof(C) / sizeof c)];                             \
    LaneR r;                                                                                       \
    return guard;                                                                                  \
  }
#include "operations.h"
#include TESTS
#undef TEST

#define OPERAND(Type, Lane) {#Lane, sizeof(Lane), sizeof(Type) / sizeof(Lane)}
#define TEST(number, row, title, A, B, C, R, LaneA, LaneB, LaneC, LaneR, ...)                      \
  {"test_" #number, row, title, test_##number, guard_##number,                                     \
   {OPERAND(A, LaneA), OPERAND(B, LaneB), OPERAND(C, LaneC), OPERAND(R, LaneR)}},

static const struct Test {
  const char *name, *row, *title;
  void (*run)(Case *io);
  int (*guard)(const Case *io, int lane);
  struct Operand {
    const char *type;
    int size, lanes;
  } operands[4];
} tests[] = {
#include TESTS
};

enum { ATTEMPTS = 2000 };
static u64 state;

static u64 draw(void) {
  u64 z = state += 0x9e3779b97f4a7c15;
  z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
  z = (z ^ z >> 27) * 0x94d049bb133111eb;
  return z ^ z >> 31;
}

static u128 draw_integer(int bits) {
  u128 any = (u128)draw() << 64 | draw();
  int near = (int)(draw() % 3) - 1;
  u128 values[] = {near, near,     ((u128)1 << (bits - 1)) + near, ((u128)1 << draw() % bits) + near,
                   any,  any,      draw() % (bits + 2),            -(u128)(draw() % 16),
                   any >> (128 - bits + draw() % bits)};
  return values[draw() % (sizeof values / sizeof *values)];
}

#define DRAW_FLOAT(Type, LIMITS)                                                                   \
  ({                                                                                               \
    Type power = (Type)((u128)1 << draw() % 128);                                                  \
    Type fraction = (Type)draw_integer(128) / (Type)((u128)1 << 127);                              \
    Type values[] = {0, 1, 2, __builtin_inf(), __builtin_nan(""), LIMITS##_MAX__, LIMITS##_MIN__,  \
                     LIMITS##_DENORM_MIN__, (Type)(draw() % 64) / 4, (Type)(draw() % 1000) / 7,    \
                     power, power - 1, power * (1 + LIMITS##_EPSILON__), fraction,                 \
                     fraction * power, fraction * LIMITS##_MIN__};                                 \
    Type value = values[draw() % (sizeof values / sizeof *values)];                                \
    draw() % 2 ? value : -value;                                                                   \
  })

static void draw_lane(const struct Operand *operand, char *lane) {
  const char *type = operand->type;
  u128 whole = !strcmp(type, "none")    ? 0
               : !strcmp(type, "u1")    ? draw() % 2
               : !strcmp(type, "small") ? draw() % 16
                                        : draw_integer(operand->size < 16 ? 8 * operand->size : 128);
  if (!strcmp(type, "text")) {
    EACH(SLOT_BYTES) lane[i] = "aaaaaaab\x80\xff"[draw() % 10];
    lane[draw() % (draw() % 2 ? 4 : 16)] = 0;
  } else if (!strcmp(type, "f32")) {
    *(f32 *)lane = DRAW_FLOAT(f32, __FLT);
  } else if (!strcmp(type, "f64")) {
    *(f64 *)lane = DRAW_FLOAT(f64, __DBL);
  } else if (!strcmp(type, "f80")) {
    memcpy(lane, &(f80){DRAW_FLOAT(f80, __LDBL)}, 10);
  } else if (!strcmp(type, "f128")) {
    *(f128 *)lane = DRAW_FLOAT(f128, __FLT128);
  } else {
    memcpy(lane, &whole, operand->size);
  }
}

/* Draws one lane of each operand that has it. Equal operands are an edge too. */
static void draw_lanes(const struct Test *test, Case *io, int lane) {
  const struct Operand *operands = test->operands;
  EACH(3) if (lane < operands[i].lanes) draw_lane(&operands[i], SLOT(i) + lane * operands[i].size);
  int at = lane * operands[0].size;
  if (draw() % 8 == 0 && !strcmp(operands[0].type, operands[1].type) && lane < operands[0].lanes &&
      lane < operands[1].lanes)
    memcpy(SLOT(1) + at, SLOT(0) + at, operands[0].size);
}

static int draw_case(const struct Test *test, Case *io) {
  int lanes = 0;
  EACH(3) lanes = test->operands[i].lanes > lanes ? test->operands[i].lanes : lanes;
  for (int lane = 0, attempts = 0; lane < lanes; attempts++) {
    if (attempts == ATTEMPTS)
      return 0;
    draw_lanes(test, io, lane);
    if (test->guard(io, lane))
      lane++, attempts = 0;
  }
  return 1;
}

static void print_case(const Case *io, char end) {
  EACH((int)sizeof *io) printf("%02x", ((const unsigned char *)io)[i]);
  putchar(end);
}

int run_cases(char **args) {
  for (const struct Test *test = tests; test < tests + sizeof tests / sizeof *tests; test++) {
    const char *result = test->operands[3].type;
    printf("%s %s %d %s\n", test->name, test->row, *result == 'f' ? atoi(result + 1) : 0, test->title);
    /* The cases of a test do not depend on which others are run. */
    state = strtoul(args[1], NULL, 10);
    for (const char *at = test->title; *at; at++)
      state = draw() + *at;
    for (int count = atoi(args[2]); count > 0; count--) {
      Case io = {0};
      if (!draw_case(test, &io))
        continue;
      print_case(&io, ' ');
      test->run(&io);
      print_case(&io, '\n');
    }
    putchar('\n');
  }
  return 0;
}
