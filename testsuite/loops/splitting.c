/* Splitting.
   { dg-options "-O3" }
   { dg-fault lsplit 1 } */

/* { dg-verdict f proved lsplit } */
unsigned f(int *a, int *b, int n, int k)
{
  for (int i = 0; i < n; i++)
    if (i < k) a[i] ^= 5;
    else b[i] = i;
  return 0;
}

/* { dg-verdict at_constant proved lsplit } */
unsigned at_constant(const unsigned *a, int n)
{
  unsigned sum = 0;
  for (int i = 0; i < n; i++) sum = i < 50 ? sum * 3 + a[i] : sum ^ a[i + 1];
  return sum;
}

/* A test that may change once, and then stays. { dg-verdict once proved lsplit } */
unsigned once(const unsigned *a, int n, unsigned room)
{
  unsigned sum = 0;
  for (int i = 0; i < n; i++) {
    if (room < 48) room += a[i], sum ^= room;
    else sum += a[i + 1];
    sum *= 3;
  }
  return sum;
}
