/* gcc: 11 12 14
   flags: -O3
   function: count_members
   pass: ifcvt
   kind: new-ub
   needs: loop */

/* The if-converted copy of the loop shifts by counts that the test keeps out. */
unsigned count_members(const unsigned *items, unsigned set, int count)
{
  unsigned found = 0;
  for (int i = 0; i < count; i++)
    if (items[i] < 32)
      found += set >> items[i] & 1;
  return found;
}
