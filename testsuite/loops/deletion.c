/* A loop that has no effect and ends is deleted.
   { dg-options "-O2" }
   { dg-fault cddce 1 } */

/* { dg-verdict f proved cddce } */
unsigned f(int *a, int *b, int n, int k)
{
  unsigned unused = 0;
  for (int i = 0; i < n; i++) unused += a[i];
  return a[0] + 3 * k;
}

/* { dg-verdict nest proved cddce } */
void nest(int n, unsigned m)
{
  for (int i = n; i > 0; i -= 2)
    for (unsigned j = 0; j < m; j++) continue;
}
