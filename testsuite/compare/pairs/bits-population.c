/* Counting bits one by one against doing it in parallel. The twin's last mask is short. */
unsigned f(unsigned short x)
{
#if OLD
  unsigned count = 0;
  for (int i = 0; i < 16; i++)
    count += x >> i & 1;
  return count;
#else
  unsigned v = x - (x >> 1 & 0x5555);
  v = (v & 0x3333) + (v >> 2 & 0x3333);
  v = (v + (v >> 4)) & 0x0f0f;
  return (v + (v >> 8)) & (WRONG ? 0xf : 0x1f);
#endif
}
