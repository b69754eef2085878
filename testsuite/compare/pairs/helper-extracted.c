/* Code moved into helpers, one of which takes the addresses of locals. The twin skips a step. */
#if NEW
static void order(int *low, int *high)
{
  if (*low > *high) {
    int kept = *low;
    *low = *high;
    *high = kept;
  }
}
#endif

int f(int a, int b, int c)
{
#if OLD
  if (a > b)
    return b > c ? b : a > c ? c : a;
  return a > c ? a : b > c ? c : b;
#else
  order(&a, &b);
  order(&b, &c);
  if (!WRONG)
    order(&a, &b);
  return b;
#endif
}
