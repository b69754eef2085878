/* What generated tests of operations are made of. A file of them is compiled twice: under the plugin
   for their bodies, and within native.c for their guards. */
#include <errno.h>
#include <stdarg.h>

/* The letter is for signed, unsigned or float. Before it, v is for a vector of 16 bytes, w for one of
   32, and c for a complex number. */
#define FAMILY(Type, name)                                                                         \
  typedef Type name;                                                                               \
  typedef Type v##name __attribute__((vector_size(16)));                                           \
  typedef Type w##name __attribute__((vector_size(32)));                                           \
  typedef _Complex Type c##name;
FAMILY(signed char, i8)
FAMILY(unsigned char, u8)
FAMILY(short, i16)
FAMILY(unsigned short, u16)
FAMILY(int, i32)
FAMILY(unsigned, u32)
FAMILY(long, i64)
FAMILY(unsigned long, u64)
FAMILY(__int128, i128)
FAMILY(unsigned __int128, u128)
FAMILY(float, f32)
FAMILY(double, f64)
FAMILY(long double, f80)
FAMILY(_Float128, f128)
typedef _Bool u1;
typedef unsigned char none;
typedef int small; /* From 0 to 15. */

enum { SLOT_BYTES = 32 };
/* A string of fewer than 16 letters, and other bytes after it. */
typedef struct {
  char s[SLOT_BYTES];
} text;
/* Three operands, and then the result. */
typedef struct {
  char slots[4][SLOT_BYTES];
} __attribute__((aligned(16))) Case;

/* For guards, which say where C defines an operation. They see one lane of each operand. */
#define BITS(x) (8 * (int)sizeof(x))
#define IS_UNSIGNED(x) ((__typeof__(x))-1 > 0)
#define FITS(operation, x, y) (IS_UNSIGNED(a) || !__builtin_##operation##_overflow_p(x, y, a))
#define DIVISIBLE (b != 0 && (b != -1 || FITS(sub, 0, a)))
#define COUNT (b >= 0 && b < BITS(a))
#define HALF(x) ((f128)((u128)1 << (BITS(x) - 1)))
#define CONVERTIBLE(x)                                                                             \
  (IS_UNSIGNED(r) ? (x) > -1 && (x) < 2 * HALF(r) : (x) >= -HALF(r) && (x) < HALF(r))

/* For bodies. */
#define SIGN(x) ({ int sign = (x); (sign > 0) - (sign < 0); })
#define SLOT(n) (io->slots[n])
#define EACH(n) for (int i = 0; i < (n); i++)
#define LANES(x) ((int)(sizeof(x) / sizeof((x)[0])))
/* Keeps the compiler from knowing a value. */
#define HIDDEN(x) ({ __auto_type hidden = (x); __asm__("" : "+r"(hidden)); hidden; })
/* An argument list with the registers in slots 0 and 1, of which `used` are gone, and the stack in
   slot 2. */
#define ARGUMENTS(list, used)                                                                      \
  va_list list;                                                                                    \
  char saved[176] __attribute__((aligned(16)));                                                    \
  EACH(2) __builtin_memcpy(saved + 16 + 128 * i, SLOT(i), SLOT_BYTES);                             \
  list->gp_offset = 16 + 8 * (used), list->fp_offset = 144 + 16 * ((used) / 2);                    \
  list->reg_save_area = saved, list->overflow_arg_area = SLOT(2)

#ifndef TEST
#define TEST(number, row, title, A, B, C, R, LaneA, LaneB, LaneC, LaneR, guard, attribute, ...)    \
  __attribute__((noipa, attribute)) void test_##number(Case *io) {                                 \
    A a;                                                                                           \
    B b;                                                                                           \
    C c;                                                                                           \
    R r = {0};                                                                                     \
    __builtin_memcpy(&a, SLOT(0), sizeof a);                                                       \
    __builtin_memcpy(&b, SLOT(1), sizeof b);                                                       \
    __builtin_memcpy(&c, SLOT(2), sizeof c);                                                       \
    { __VA_ARGS__; }                                                                               \
    __builtin_memcpy(SLOT(3), &r, sizeof r);                                                       \
  }

/* A run by the rules starts here. */
__attribute__((noipa)) Case perform(void (*test)(Case *), Case io) {
  test(&io);
  return io;
}

int run_cases(char **args);
int main(int count, char **args) {
  return count == 3 ? run_cases(args) : 2;
}
#endif
