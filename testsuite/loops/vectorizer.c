/* The vectorizer, with its versioning, reductions and epilogues.
   { dg-options "-O3" }
   { dg-fault vect 1 } */

/* { dg-verdict f proved vect } */
unsigned f(int *restrict a, int *restrict b, int n, int k)
{
  for (int i = 0; i < n; i++) a[i] = b[i] ^ k;
  return 0;
}

/* { dg-verdict versioned proved vect } */
void versioned(unsigned *a, const unsigned *b, int n) { for (int i = 0; i < n; i++) a[i] += b[i]; }

/* { dg-verdict by_size proved vect } */
void by_size(float *a, float k, unsigned long n) { for (unsigned long i = 0; i < n; i++) a[i] *= k; }

/* { dg-verdict sum proved vect } */
unsigned sum(const unsigned *a, int n)
{
  unsigned total = 0;
  for (int i = 0; i < n; i++) total += a[i];
  return total;
}

/* { dg-verdict largest proved vect } */
int largest(const int *a, int n)
{
  int most = 0;
  for (int i = 0; i < n; i++) most = a[i] > most ? a[i] : most;
  return most;
}

/* { dg-verdict widened proved vect } */
void widened(int *restrict a, const short *restrict b, int n) { for (int i = 0; i < n; i++) a[i] = b[i]; }

/* { dg-verdict counted proved vect } */
int numbers[1027];
void counted(void) { for (int i = 0; i < 1027; i++) numbers[i] = i; }
