/* Two loops that read one array, fused. The twin's second part skips the first element. */
unsigned f(const unsigned *a, int n)
{
  unsigned sum = 0, bits = 0;
#if OLD
  for (int i = 0; i < n; i++)
    sum += a[i];
  for (int i = 0; i < n; i++)
    bits |= a[i];
#else
  for (int k = 0; k < n; k++) {
    sum += a[k];
    if (!WRONG || k)
      bits |= a[k];
  }
#endif
  return sum ^ bits;
}
