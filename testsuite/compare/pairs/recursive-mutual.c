/* Mutual recursion, reworded. The twin's helper is wrong for 7 alone. */
int f(unsigned n);

#if OLD
static int is_odd(unsigned n) { return n == 0 ? 0 : f(n - 1); }
int f(unsigned n) { return n == 0 ? 1 : is_odd(n - 1); }
#else
static int is_odd(unsigned k)
{
  if (k > 0 && !(WRONG && k == 7))
    return f(k - 1);
  return 0;
}

int f(unsigned k)
{
  if (k)
    return is_odd(--k);
  return 1;
}
#endif
