/* Counting bits by shifts against clearing the lowest. The twin stops at the top bit. */
int f(unsigned char x)
{
  int count = 0;
#if OLD
  for (unsigned rest = x; rest; rest >>= 1)
    count += rest & 1;
#else
  for (unsigned rest = x; WRONG ? rest & 127 : rest; rest &= rest - 1)
    count++;
#endif
  return count;
}
