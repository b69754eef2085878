/* A loop against memset. The twin forgets the size of an element. */
#include <string.h>

void f(int *a, unsigned n)
{
#if OLD
  for (unsigned i = 0; i < n; i++)
    a[i] = 0;
#else
  if (n)
    memset(a, 0, WRONG ? n : n * sizeof *a);
#endif
}
