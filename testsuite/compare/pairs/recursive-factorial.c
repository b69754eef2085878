/* Recursion against a loop with an accumulator. The twin leaves out the factor 2. */
unsigned long f(unsigned n)
{
#if OLD
  return n == 0 ? 1 : n * f(n - 1);
#else
  unsigned long product = 1;
  for (; n > 2 * WRONG; n--)
    product *= n;
  return product;
#endif
}
