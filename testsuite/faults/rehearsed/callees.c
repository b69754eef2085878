/* Each check is passed only with the real callees and the variables' initial values. */
#include <stdarg.h>

int total, cells[3] = {4, 5, 6};
int *cursor = &cells[1];
volatile int port = 77;

__attribute__((noipa)) static void add(int amount) {
  total += amount + *cursor;
}

__attribute__((noinline)) static int peek(const int *cell) {
  return *cell + total;
}

__attribute__((noinline)) static void add_all(int count, ...) {
  va_list list, copy;
  va_start(list, count);
  va_copy(copy, list);
  total += va_arg(copy, int);
  total += (int)va_arg(copy, long double);
  total += count * (int)va_arg(copy, double);
  va_end(copy);
  va_end(list);
}

int main(void) {
  add(port);
  if (total != 82)
    __builtin_abort();
  add_all(2, 3, 4.0L, 5.0);
  if (total != 99)
    __builtin_abort();
  int local = 9;
  if (peek(&local) != 108)
    __builtin_abort();
  return 0;
}
