/* docs/walkthrough.md follows this function through one pass. */
unsigned triple(unsigned n, unsigned x)
{
  unsigned sum = 0;
  for (unsigned i = 0; i != n; i++)
    sum ^= 3 * x;
  return sum;
}
