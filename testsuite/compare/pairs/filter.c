/* A filter that writes through an index, and through a pointer. The twin keeps zeros. */
void f(int *out, const int *in, int n)
{
#if OLD
  int kept = 0;
  for (int i = 0; i < n; i++)
    if (in[i] > 0)
      out[kept++] = in[i];
#else
  for (int k = 0; k < n; k++)
    if (in[k] > 0 - WRONG)
      *out++ = in[k];
#endif
}
