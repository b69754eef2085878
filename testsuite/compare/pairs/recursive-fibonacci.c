/* Two calls against a loop that keeps two results. The twin loses the older one. */
unsigned f(int n)
{
#if OLD
  return n < 2 ? n : f(n - 1) + f(n - 2);
#else
  if (n < 2)
    return n;
  unsigned older = 0, newer = 1;
  for (int i = 1; i < n; i++) {
    unsigned next = older + newer;
    older = WRONG ? next : newer;
    newer = next;
  }
  return newer;
#endif
}
