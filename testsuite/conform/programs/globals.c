/* Initial values, bit-fields, a switch and a computed goto. */
#include <stdio.h>
#include <stdlib.h>

struct flags {
  int low : 3;
  unsigned high : 9;
} table[3] = {{-2, 300}, {1, 7}};
short counts[4] = {5, -6, 7, 8};
short *cursor = &counts[1];

__attribute__((noinline)) static int weight(int kind) {
  switch (kind) {
  case 0: return 11;
  case 1: return 4;
  case 2: return 9;
  case 3: return 2;
  case 4: return 30;
  default: return -1;
  }
}

int main(void) {
  static void *const steps[] = {&&again, &&done};
  int i = 0;
again:
  int half = *cursor++ >> 1;
  table[i].high += half;
  printf("%d %d %u %d\n", half, table[i].low, table[i].high, weight(table[i].high % 6));
  goto *steps[++i == 3];
done:
  exit(table[0].high & 15);
}
