/* A product against a running sum. The twin's sum wraps at 16 bits, after 5,462 rounds. */
void f(unsigned *out, int n)
{
#if OLD
  for (int i = 0; i < n; i++)
    out[i] = 12u * i + 5;
#else
  unsigned value = 5;
  for (int i = 0; i < n; i++, value = WRONG ? (unsigned short)(value + 12) : value + 12)
    out[i] = value;
#endif
}
