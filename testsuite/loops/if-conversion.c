/* If-conversion.
   { dg-options "-O3" }
   { dg-fault ifcvt 1 vect } */

/* { dg-verdict f proved ifcvt } */
unsigned f(int *restrict a, int *restrict b, int n, int k)
{
  for (int i = 0; i < n; i++) {
    int value = b[i];
    if (value > k) value = value >> 1 ^ k;
    a[i] = value;
  }
  return 0;
}
