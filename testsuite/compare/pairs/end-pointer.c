/* An index against a pointer that runs to an end. The twin also scales the element at the end. */
void f(int *a, int n, int k)
{
#if OLD
  for (int i = 0; i < n; i++)
    a[i] *= k;
#else
  if (n <= 0)
    return;
  for (int *p = a, *end = a + n; WRONG ? p <= end : p != end; p++)
    *p *= k;
#endif
}
