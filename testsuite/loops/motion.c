/* Invariant motion and store motion.
   { dg-options "-O2" }
   { dg-fault lim 2 } */
long total;

/* { dg-verdict f proved lim } */
unsigned f(int *a, int *b, int n, int k)
{
  for (int i = 0; i < n; i++) total += a[i] ^ (k * 5u + 1);
  return total;
}

/* { dg-verdict sometimes proved lim } */
void sometimes(const int *a, int n)
{
  for (int i = 0; i < n; i++)
    if (a[i] > 0) total = a[i];
}

/* { dg-verdict through_pointer proved lim } */
void through_pointer(unsigned *restrict sum, const unsigned *restrict a, int n)
{
  for (int i = 0; i < n; i++) *sum += a[i];
}
