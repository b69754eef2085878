/* One sum against two that are added at the end. The twin's second is too narrow. */
unsigned f(const unsigned char *a, unsigned pairs)
{
#if OLD
  unsigned sum = 0;
  for (unsigned long i = 0; i < 2ul * pairs; i++)
    sum += a[i];
  return sum;
#else
  unsigned even = 0, odd = 0;
  for (unsigned long i = 0; i < pairs; i++) {
    even += a[2 * i];
    odd = (odd + a[2 * i + 1]) & (WRONG ? 0x3ffff : -1);
  }
  return even + odd;
#endif
}
