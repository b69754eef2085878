/* flags: -O2
   GCC learns that callees are const or pure, and drops calls and stores. Variable arguments, a
   volatile variable and an initial pointer take part, and the loops keep the proofs from being easy. */
#include <stdarg.h>

int cells[40] = {1, 2, 3}, *cursor = &cells[2];
volatile int port = 3;

__attribute__((noinline)) static int sum(int count, ...) {
  va_list list;
  va_start(list, count);
  int total = 0;
  while (count--)
    total += va_arg(list, int);
  va_end(list);
  return total;
}

__attribute__((noinline)) static int first(const int *pair) {
  int unused = pair[1] ? 1 : 2;
  return pair[0] + 0 * unused;
}

__attribute__((noipa)) static void bump(void) {
  ++*cursor;
}

int main(void) {
  int pair[2] = {port, 5};
  for (int i = 0; i < 5; i++)
    for (int j = 0; j < 8; j++)
      cells[8 * i + j] += i * j;
  sum(2, 3, 4);
  bump();
  return first(pair) + sum(2, cells[2], cells[39]) != 35;
}
