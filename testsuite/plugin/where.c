#include "after.h"

int overflows(int a, int b) {
  int twice = b * 2;
  int sum = EITHER((int)((unsigned)a + twice), a + twice);
  return sum;
}

unsigned differs(unsigned a, unsigned b) {
  unsigned same = a ^ b;
  unsigned other = EITHER(a * 3, a * 5);
  return same + other;
}

double undecided(double x) {
  double y = x + 1;
  return EITHER(__builtin_j0(y), __builtin_j1(y));
}
