/* A test moved out of its loop. The twin takes a negative mode for 0. */
void f(unsigned *a, int n, int mode)
{
#if OLD
  for (int i = 0; i < n; i++)
    a[i] = mode ? a[i] + 1 : a[i] << 1;
#else
  if (WRONG ? mode > 0 : mode != 0)
    for (int i = 0; i < n; i++)
      a[i]++;
  else
    for (int i = 0; i < n; i++)
      a[i] *= 2;
#endif
}
