/* Header copying, and jump threading through a loop.
   { dg-options "-O2" }
   { dg-fault ch 2 } */

/* { dg-verdict f proved ch } */
unsigned f(int *a, int *b, int n, int k)
{
  unsigned sum = 0;
  for (int i = 0; i < n && a[i] != k; i++) sum = sum * 3 + b[i];
  return sum;
}

/* { dg-verdict matrix proved ch } */
void matrix(unsigned m[][16], int rows, int columns)
{
  for (int i = 0; i < rows; i++)
    for (int j = 0; j < columns; j++) m[i][j] += i;
}

/* { dg-verdict fixed_matrix proved ch } */
float table[40][40], sums[40];
void fixed_matrix(void)
{
  for (int i = 0; i < 40; i++) {
    float sum = 0;
    for (int j = 0; j < 40; j++) sum += table[i][j];
    sums[i] = sum;
  }
}
