/* An index against a moving pointer. The twin stops one short after 3,000 elements. */
unsigned f(const unsigned *a, unsigned long n)
{
  unsigned sum = 0;
#if OLD
  for (unsigned long i = 0; i < n; i++)
    sum += a[i];
#else
  if (WRONG && n > 3000)
    n--;
  for (const unsigned *p = a; n != 0; n--)
    sum += *p++;
#endif
  return sum;
}
