/* Unrolled four times, with a loop for the rest. The twin repeats an index. */
void f(int *to, const int *from, unsigned long n)
{
  unsigned long i = 0;
#if NEW
  for (; n - i >= 4; i += 4) {
    to[i] = from[i] ^ 1;
    to[i + 1] = from[i + 1] ^ 1;
    to[i + 2] = from[i + 2] ^ 1;
    to[i + 3] = from[i + 3 - WRONG] ^ 1;
  }
#endif
  for (; i < n; i++)
    to[i] = from[i] ^ 1;
}
