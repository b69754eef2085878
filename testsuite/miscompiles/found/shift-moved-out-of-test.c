/* gcc: 11 12
   flags: -O2
   function: mark
   pass: lim
   kind: new-ub
   needs: loop */

/* The shift is moved in front of the loop, and so is made even if no item needs it. */
void mark(int *items, int count, int bit)
{
  for (int i = 0; i < count; i++)
    if (items[i])
      items[i] = 1000 >> bit;
}
