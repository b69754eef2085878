/* Final value replacement.
   { dg-options "-O2" }
   { dg-fault sccp 1 } */

/* { dg-verdict f proved sccp } */
unsigned f(int *a, int *b, int n, int k)
{
  unsigned x = k;
  for (int i = 0; i < n; i++) x += 7;
  return x;
}

/* { dg-verdict by_argument proved sccp } */
unsigned by_argument(unsigned n, unsigned step)
{
  unsigned x = 1;
  while (n--) x += step;
  return x;
}

/* { dg-verdict end_of_copy proved sccp } */
char *end_of_copy(char *to, const char *from, unsigned n)
{
  while (n--) *to++ = *from++;
  return to;
}

/* { dg-verdict filled proved sccp } */
unsigned filled(char *to, unsigned n)
{
  unsigned i = 0;
  for (; i < n; i++) to[i] = i * 3;
  return i;
}
