/* Both files have a table that is never written. The twin's has the same name and other contents. */
static unsigned nibbles[16] = {0, 7, 14, 9, 28, 27, 18, 21, 56, 63, 54, 49, 36, 35 + WRONG, 42, 45};

unsigned f(const unsigned char *data, int n)
{
  unsigned code = 0;
#if OLD
  for (int i = 0; i < n; i++)
    code = code << 4 ^ nibbles[(code >> 4 ^ data[i]) & 15];
#else
  int at = 0;
  while (at < n) {
    unsigned index = (data[at++] ^ code >> 4) % 16;
    code = nibbles[index] ^ code * 16;
  }
#endif
  return code;
}
