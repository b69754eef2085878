/* Induction variables are replaced.
   { dg-options "-O2" }
   { dg-fault ivopts 1 } */

/* { dg-verdict f proved ivopts } */
unsigned f(int *a, int *b, int n, int k)
{
  for (int i = 0; i < n; i++) a[i] = b[2 * i] ^ k;
  return 0;
}

/* { dg-verdict downward proved ivopts } */
unsigned downward(const unsigned *a, int n)
{
  unsigned hash = 0;
  for (int i = n - 1; i >= 0; i--) hash = hash * 31 + a[i];
  return hash;
}

/* { dg-verdict by_size proved ivopts } */
unsigned by_size(const unsigned *a, unsigned long n)
{
  unsigned hash = 0;
  for (unsigned long i = 0; i < n; i++) hash = hash * 31 + a[i];
  return hash;
}

/* { dg-verdict fields proved ivopts } */
struct point { int x, y, z; };
void fields(struct point *p, unsigned n) { for (unsigned i = 0; i < n; i++) p[i].z = p[i].x ^ p[i].y; }

/* { dg-verdict rows proved ivopts } */
void rows(unsigned m[][10], int n)
{
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++) m[i][j] = m[i][j] * 3 + 1;
}
