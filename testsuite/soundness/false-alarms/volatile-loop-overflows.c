/* flags: -Os
   If the count does not fit an int, the loop overflows in the end, so GCC may cut the count short. */
unsigned __int128 f(volatile unsigned long long item, unsigned long long count) {
  unsigned __int128 total = 0;
  for (int done = 0; done < count; done++)
    total += item;
  return total;
}
