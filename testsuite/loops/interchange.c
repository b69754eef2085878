/* Interchange and unroll-and-jam change the order of accesses, and the reason says so.
   { dg-options "-O3 -fno-tree-vectorize" } */
unsigned m[100][100], v[100], w[100];

/* { dg-verdict columns "unknown .*order of memory accesses" linterchange } */
void columns(void)
{
  for (int j = 0; j < 100; j++)
    for (int i = 0; i < 100; i++) m[i][j] = m[i][j] * 3 + 1;
}

/* { dg-verdict product "unknown .*order of memory accesses" unrolljam } */
void product(int rows, int n)
{
  for (int i = 0; i < rows; i++)
    for (int j = 0; j < n; j++) v[j] += m[i][j];
}
