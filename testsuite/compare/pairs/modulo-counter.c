/* A remainder against a counter that wraps. The twin wraps one round late, in round 4,000. */
unsigned f(unsigned n)
{
  unsigned mixed = 0;
#if OLD
  for (unsigned i = 0; i < n; i++)
    mixed = mixed * 31 + i % 4000;
#else
  for (unsigned i = 0, phase = 0; i < n; i++) {
    mixed = mixed * 31 + phase;
    if (++phase == 4000 + WRONG)
      phase = 0;
  }
#endif
  return mixed;
}
