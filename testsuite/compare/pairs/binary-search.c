/* The midpoint, by a division and by a shift. The twin's sum overflows near the limit. */
extern int is_too_low(int guess);

int f(int low, int high)
{
  if (low < 0)
    return -1;
  while (low < high) {
#if OLD
    int middle = low + (high - low) / 2;
#else
    int middle = WRONG ? (low + high) >> 1 : (int)(((unsigned)low + high) >> 1);
#endif
    if (is_too_low(middle))
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}
