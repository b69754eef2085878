/* A minimum without a branch. The twin subtracts, which may overflow. */
int f(int a, int b)
{
#if OLD
  return a < b ? a : b;
#else
  return WRONG ? b + ((a - b) & ((a - b) >> 31)) : b ^ ((a ^ b) & -(a < b));
#endif
}
