/* An average without a wider type. The twin overflows. */
unsigned f(unsigned a, unsigned b)
{
#if OLD
  return ((unsigned long)a + b) / 2;
#else
  return WRONG ? (a + b) >> 1 : (a & b) + ((a ^ b) >> 1);
#endif
}
