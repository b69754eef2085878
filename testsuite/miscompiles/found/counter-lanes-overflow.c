/* gcc: 12 14
   untried: 11
   flags: -O3
   function: count_from
   pass: vect
   kind: new-ub
   needs: loop */

/* After the last round, the lanes of the signed counter are advanced once more. */
int numbers[64];

void count_from(int x)
{
  for (int i = 0; i < 64; i++)
    numbers[i] = x += 3;
}
