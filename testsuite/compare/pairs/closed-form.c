/* A loop against its closed form. The twin multiplies in 32 bits. */
unsigned long f(unsigned n, unsigned step)
{
#if OLD
  unsigned long total = 0;
  for (unsigned i = 0; i < n; i++)
    total += step;
  return total;
#else
  return WRONG ? n * step : (unsigned long)n * step;
#endif
}
