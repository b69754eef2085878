/* Counting up against counting down. The twin's counter has 12 bits. */
unsigned f(unsigned seed, unsigned rounds)
{
#if OLD
  for (unsigned i = 0; i < rounds; i++)
    seed = seed * 1664525 + 1013904223;
#else
  for (unsigned left = WRONG ? rounds & 0xfff : rounds; left > 0; left--)
    seed = 1013904223 + 1664525 * seed;
#endif
  return seed;
}
