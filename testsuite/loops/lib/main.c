/* Prints a hash of all that f does, for many trip counts. */
#include <stdio.h>

unsigned f(int *a, int *b, int n, int k);

enum { SIZE = 400 };

int main(void)
{
  static int a[SIZE], b[SIZE];
  unsigned hash = 0;
  for (int n = -1; n < 70; n++)
    for (int k = 0; k < 40; k += 13) {
      for (int i = 0; i < SIZE; i++) {
        a[i] = (i * 37 + n) % 101 - 30;
        b[i] = (i * 53 + k) % 89;
      }
      hash = hash * 31 + f(a, b, n, k);
      for (int i = 0; i < SIZE; i++) hash = hash * 31 + a[i] * 7 + b[i];
    }
  printf("%u\n", hash);
}
