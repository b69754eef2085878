/* A counter that runs down to zero is added.
   { dg-options "-O2 -fno-tree-vectorize" }
   { dg-fault ivcanon 1 } */

/* { dg-verdict f proved ivcanon } */
unsigned f(int *a, int *b, int n, int k)
{
  unsigned sum = n;
  for (int i = 3; i < 200; i += 3) sum = sum * 5 + a[i];
  return sum;
}
