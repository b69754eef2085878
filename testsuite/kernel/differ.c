/* The two versions of each function differ. */
#include "after.h"

unsigned sums(unsigned n)
{
  unsigned sum = 0;
  for (unsigned i = 0; i < n; i++) sum += EITHER(i * 2, i * 3);
  return sum;
}

void fills(int *p, int n)
{
  for (int i = 0; i < n; i++) p[i] = EITHER(i, i & 1);
}

int counts(const char *s)
{
  int n = 0;
  while (*s) n += EITHER(*s++ > 32, *s++ > 33);
  return n;
}

unsigned nests(unsigned n, unsigned m)
{
  unsigned sum = 0;
  for (unsigned i = 0; i < n; i++)
    for (unsigned j = 0; j < m; j++) sum += EITHER(i + j, i | j);
  return sum;
}
