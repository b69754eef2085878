/* Whether a number is a power of two. The twin accepts 0. */
int f(unsigned x)
{
#if OLD
  for (int i = 0; i < 32; i++)
    if (x == 1u << i)
      return 1;
  return 0;
#else
  return (WRONG || x) && !(x & (x - 1));
#endif
}
