/* An early return against a flag in a rotated loop. The twin reads before it tests the length. */
int f(const int *a, int n, int key)
{
#if OLD
  for (int i = 0; i < n; i++)
    if (a[i] == key)
      return i;
  return -1;
#else
  int at = 0;
  if (n < 1 - WRONG)
    return -1;
  do {
    if (a[at] == key)
      break;
  } while (++at < n);
  return at < n + WRONG ? at : -1;
#endif
}
