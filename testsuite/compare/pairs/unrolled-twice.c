/* Unrolled twice, with the odd element last. The twin forgets it. */
unsigned f(const unsigned char *bytes, int n)
{
  unsigned hash = 5381;
  int i = 0;
#if OLD
  for (; i < n; i++)
    hash = hash * 33 + bytes[i];
#else
  if (n <= 0)
    return hash;
  for (; i < n - 1; i += 2) {
    hash = hash * 33 + bytes[i];
    hash = hash * 33 + bytes[i + 1];
  }
  if (i < n && !(WRONG && i > 0))
    hash = hash * 33 + bytes[i];
#endif
  return hash;
}
