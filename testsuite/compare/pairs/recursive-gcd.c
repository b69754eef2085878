/* Tail recursion against a loop. The twin stops at a remainder of 1. */
unsigned f(unsigned a, unsigned b)
{
#if OLD
  return b == 0 ? a : f(b, a % b);
#else
  while (b > WRONG) {
    unsigned rest = a % b;
    a = b;
    b = rest;
  }
  return a;
#endif
}
