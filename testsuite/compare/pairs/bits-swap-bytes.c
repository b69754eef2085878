/* A big-endian load, byte by byte and as one word. The twin's top byte is signed. */
#include <string.h>

unsigned long f(const unsigned char *p)
{
#if OLD
  return (unsigned long)p[0] << 24 | p[1] << 16 | p[2] << 8 | p[3];
#else
  unsigned word;
  memcpy(&word, p, sizeof word);
  word = __builtin_bswap32(word);
  return WRONG ? (unsigned long)(int)word : word;
#endif
}
