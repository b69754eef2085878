/* Counting hits against counting misses. The twin counts a round too few. */
unsigned f(const int *a, unsigned n, int key)
{
#if OLD
  unsigned hits = 0;
  for (unsigned i = 0; i < n; i++)
    if (a[i] == key)
      hits++;
  return hits;
#else
  unsigned long k = 0;
  unsigned misses = 0;
  for (; k < n; k++)
    if (a[k] != key)
      misses++;
  return n - misses - (WRONG && n > 3000);
#endif
}
