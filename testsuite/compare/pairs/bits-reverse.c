/* Reversing a word bit by bit against swapping halves. The twin has one wrong bit in a mask. */
unsigned f(unsigned x)
{
#if OLD
  unsigned reversed = 0;
  for (int i = 0; i < 32; i++)
    reversed = reversed << 1 | (x >> i & 1);
  return reversed;
#else
  x = (x >> 1 & 0x55555555) | (x & 0x55555555) << 1;
  x = (x >> 2 & 0x33333333) | (x & (WRONG ? 0x33331333 : 0x33333333)) << 2;
  x = (x >> 4 & 0x0f0f0f0f) | (x & 0x0f0f0f0f) << 4;
  return __builtin_bswap32(x);
#endif
}
