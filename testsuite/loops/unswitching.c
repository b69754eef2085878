/* Unswitching.
   { dg-options "-O3" }
   { dg-fault unswitch 1 } */

/* { dg-verdict f proved unswitch } */
unsigned f(int *a, int *b, int n, int k)
{
  for (int i = 0; i < n; i++)
    if (k > 2) a[i] ^= b[i];
    else b[i] = i;
  return 0;
}

/* { dg-verdict twice proved unswitch } */
void twice(void (*put)(int), int n, int p, int q)
{
  for (int i = 0; i < n; i++) {
    if (p) put(i);
    if (q) put(-i);
    put(0);
  }
}

/* { dg-verdict guard proved unswitch } */
void guard(unsigned m[][64], int rows, int columns)
{
  for (int i = 0; i < rows; i++)
    for (int j = 0; j < columns; j++) m[i][j] += i;
}
