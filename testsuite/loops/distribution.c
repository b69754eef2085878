/* Distribution, with its memset and memcpy.
   { dg-options "-O3" }
   { dg-fault ldist 1 } */

/* { dg-verdict f proved ldist } */
unsigned f(int *a, int *b, int n, int k)
{
  for (int i = 0; i < n; i++) a[i] = 0;
  return 0;
}

/* That the two ranges are apart is left open. { dg-verdict copy "partial new-ub" ldist } */
void copy(int *restrict to, const int *restrict from, int n) { for (int i = 0; i < n; i++) to[i] = from[i]; }

/* { dg-verdict clear_by_size proved ldist } */
void clear_by_size(long *a, unsigned long n) { for (unsigned long i = 0; i < n; i++) a[i] = 0; }

int x[1000], y[1000], z[1000];
/* { dg-verdict copy_array proved ldist } */
void copy_array(int n) { for (int i = 0; i < n; i++) x[i] = y[i]; }

/* { dg-verdict shift proved ldist } */
void shift(int *a, int n) { for (int i = 0; i < n; i++) a[i] = a[i + 1]; }

/* { dg-verdict parted proved ldist } */
void parted(unsigned char n)
{
  for (int i = 0; i < n; i++) {
    x[i] = 0;
    y[i] = z[i] ^ i;
  }
}
