/* Calls made on the way back. The twin makes them in the order of the way down. */
extern void show(int);

void f(int n)
{
#if OLD
  if (n > 0) {
    f(n - 1);
    show(n);
  }
#else
  for (int i = 0; i < n; i++)
    show(WRONG ? n - i : i + 1);
#endif
}
