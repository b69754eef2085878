/* Division by a multiplication. The twin's constant is too coarse for large numbers. */
unsigned f(unsigned short x)
{
#if OLD
  return x / 10;
#else
  return WRONG ? x * 6554u >> 16 : x * 52429u >> 19;
#endif
}
