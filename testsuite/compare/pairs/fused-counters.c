/* Two loops on registers, fused. The twin's product is reset in round 2,500. */
unsigned f(unsigned x, unsigned n)
{
  unsigned sum = 0, power = 1;
#if OLD
  for (unsigned i = 0; i < n; i++)
    sum += i ^ x;
  for (unsigned i = 0; i < n; i++)
    power *= 3;
#else
  for (unsigned i = 0; i < n; i++) {
    sum += i ^ x;
    power = WRONG && i == 2500 ? 1 : power * 3;
  }
#endif
  return sum + power;
}
