/* The vectorizer peels rounds until the stores are aligned.
   { dg-options "-O3 -fno-vect-cost-model" }
   { dg-fault vect 1 } */
unsigned x[300], y[300];

/* { dg-verdict f proved vect } */
unsigned f(int *a, int *b, int n, int k)
{
  for (int i = 1; i < 258; i++) x[i] += y[i] + k;
  return x[n] + x[257];
}
