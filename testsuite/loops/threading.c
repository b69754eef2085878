/* The jump of a state machine is threaded through its loop.
   { dg-options "-O2" }
   { dg-gcc 12 }
   { dg-fault threadfull 1 } */

/* { dg-verdict f proved threadfull } */
unsigned f(int *a, int *b, int n, int k)
{
  unsigned state = 0, count = 0;
  for (int i = 0; i < n; i++)
    switch (state) {
    case 0: state = a[i] > k ? 1 : 0; break;
    case 1: state = a[i] & 1 ? 2 : 0; count += 3; break;
    case 2: state = 0; b[i] = count; break;
    }
  return count;
}
