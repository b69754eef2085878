/* A loop that is rewritten as a recursion. The twin has the wrong base. */
unsigned f(unsigned seed, unsigned n)
{
#if OLD
  unsigned x = seed;
  for (unsigned i = 0; i < n; i++)
    x = x >> 1 ^ (i + 1);
  return x;
#else
  return n == 0 ? seed + WRONG : f(seed, n - 1) >> 1 ^ n;
#endif
}
