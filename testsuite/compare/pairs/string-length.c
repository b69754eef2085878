/* A count against a difference of pointers. The twin stops at a byte above 127. */
unsigned long f(const char *text)
{
#if OLD
  unsigned long length = 0;
  while (text[length] != 0)
    length++;
  return length;
#else
  const char *end = text;
  while (WRONG ? *end > 0 : *end)
    ++end;
  return end - text;
#endif
}
