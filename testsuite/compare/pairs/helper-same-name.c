/* The function is the same, and its inline helper is not. The twin's takes '[' for a letter. */
inline int is_upper(int c)
{
#if OLD
  return c >= 'A' && c <= 'Z';
#else
  return (unsigned)c - 'A' < 26 + WRONG;
#endif
}

void f(char *text)
{
  for (; *text; text++)
    if (is_upper(*text))
      *text += 'a' - 'A';
}
