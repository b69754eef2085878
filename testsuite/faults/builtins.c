/* Exits with 0 unless it is miscompiled. */
#include <math.h>
#include <string.h>
#define OUT_OF_LINE __attribute__((noipa))

OUT_OF_LINE int span(unsigned x) { return 32 - __builtin_clz(x) - __builtin_ctz(x); }
OUT_OF_LINE int weight(unsigned long x) { return __builtin_popcountl(x) + __builtin_ffsl(x); }
OUT_OF_LINE unsigned reversed(unsigned x) { return __builtin_bswap32(x) + __builtin_bswap16(x); }
OUT_OF_LINE double steps(double x) { return floor(x) + 10 * round(x) + 100 * trunc(-x); }
OUT_OF_LINE double wave(double x) { return sin(x) + exp(x) + log(x) + sqrt(x); }
OUT_OF_LINE double clamped(double x, double low, double high) { return fmin(fmax(x, low), high); }
OUT_OF_LINE double wrapped(double x, double y) { return fmod(x, y) + pow(x, y); }
OUT_OF_LINE int ticket(int *counter, int step) { return __atomic_fetch_add(counter, step, __ATOMIC_SEQ_CST); }

OUT_OF_LINE int area(int width, int height, int margin)
{
  int product, result;
  if (__builtin_mul_overflow(width, height, &product) || __builtin_sub_overflow(product, margin, &result))
    return -1;
  return result;
}

OUT_OF_LINE long joined(char *to, const char *folder, const char *name)
{
  strcpy(to, folder);
  strcat(to, name);
  return strrchr(to, '/') - to + strlen(name);
}

OUT_OF_LINE void indented(char *text, unsigned long length, unsigned long by)
{
  memmove(text + by, text, length);
  memset(text, ' ', by);
}

int main(void)
{
  char path[32] = "junk";
  int counter = 4;
  int wrong = span(0x50) != 3 || weight(0x70) != 8 || reversed(0x102) != 0x2010201;
  wrong |= steps(2.5) != -168 || fabs(wave(2) - 10.4057) > 0.001 || clamped(5, 1, 3) != 3;
  wrong |= wrapped(5, 3) != 127 || ticket(&counter, 3) != 4 || counter != 7;
  wrong |= area(6, 7, 2) != 40 || area(1 << 20, 1 << 20, 0) != -1 || joined(path, "/a/", "bc") != 4;
  indented(path, 6, 2);
  return wrong || strcmp(path, "  /a/bc") != 0;
}
