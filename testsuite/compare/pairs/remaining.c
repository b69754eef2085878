/* What has been used against what is left. The twin does not count chunks of 77. */
unsigned f(const unsigned char *chunks, unsigned n, unsigned total)
{
#if OLD
  unsigned used = 0;
  for (unsigned i = 0; i < n; i++)
    used += chunks[i] + 2;
  return total - used;
#else
  for (unsigned k = 0; k < n; k++)
    total -= WRONG && chunks[k] == 77 ? 2 : chunks[k] + 2;
  return total;
#endif
}
