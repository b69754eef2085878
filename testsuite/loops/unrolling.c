/* Complete unrolling.
   { dg-options "-O3 -fno-tree-vectorize" }
   { dg-fault cunroll 1 } */

/* { dg-verdict f proved cunroll } */
unsigned f(int *a, int *b, int n, int k)
{
  for (int i = 0; i < 7; i++) a[i] = b[i] ^ (k + i);
  return 0;
}

/* The array's size bounds the rounds. { dg-verdict at_most proved cunroll } */
int few[5];
void at_most(int n) { for (int i = 0; i < n; i++) few[i] ^= n; }

/* { dg-verdict inner proved cunrolli } */
unsigned inner(unsigned m[][4], int n)
{
  unsigned sum = 0;
  for (int i = 0; i < n; i++)
    for (int j = 0; j < 4; j++) sum = sum * 3 + m[i][j];
  return sum;
}
