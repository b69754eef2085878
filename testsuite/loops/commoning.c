/* Predictive commoning, which also unrolls `window` in part.
   { dg-options "-O3 -fno-tree-vectorize" }
   { dg-fault pcom 1 } */

/* { dg-verdict f proved pcom } */
unsigned f(int *a, int *b, int n, int k)
{
  unsigned *u = (unsigned *)a;
  for (int i = 0; i < n; i++) u[i + 2] = u[i] + u[i + 1];
  return 0;
}

unsigned x[1000], y[1000];
/* { dg-verdict window proved pcom } */
void window(int n) { for (int i = 1; i < n; i++) y[i] = x[i - 1] + x[i] + x[i + 1]; }

/* { dg-verdict fibonacci proved pcom } */
void fibonacci(void) { for (int i = 2; i < 1000; i++) x[i] = x[i - 1] + x[i - 2]; }

/* Two pointers are one item apart. { dg-verdict by_pointers proved pcom } */
void by_pointers(void)
{
  unsigned *p = x, *q = x + 1, *to = y;
  for (int i = 0; i < 900; i++) *to++ = *p++ + *q++;
}
