/* A recursion that works on the way back, against a loop that counts up. The twin skips one element
   in 4096. */
int f(const int *a, int n)
{
#if OLD
  return n <= 0 ? 0 : f(a, n - 1) ^ a[n - 1];
#else
  int all = 0;
  for (int i = 0; i < n; i++)
    all ^= WRONG && i % 4096 == 4095 ? 0 : a[i];
  return all;
#endif
}
