/* gcc: 11 12
   flags: -O2
   function: check
   pass: ivopts
   kind: new-ub
   needs: loop */

/* The second round's index is computed, in signed arithmetic, before the test for that round. */
void check(int row, int column, int width)
{
  for (int k = row > 0 ? row : 0; k <= 2; k++)
    if (k * width + column < 0)
      __builtin_abort();
}
