/* { dg-options "-O2 -ffinite-loops" } */

/* GCC deletes the loop on the flag's word, and we cannot show that it ends.
   { dg-verdict collatz "partial termination" cddce } */
int collatz(unsigned n)
{
  while (n != 1) n = n & 1 ? 3 * n + 1 : n / 2;
  return 1;
}

/* { dg-verdict countdown proved cddce } */
int countdown(unsigned n)
{
  while (n != 0) n--;
  return 1;
}
