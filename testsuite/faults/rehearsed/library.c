/* Each check is passed only with the real results of the library. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

char text[16] = "abcabc";

int main(void) {
  if (printf("%s%c%d\n", "two", ' ', -12) != 8)
    abort();
  if (strchr(text, 'b') != text + 1 || strrchr(text, 'b') != text + 4)
    abort();
  if (memchr(text, 'c', 3) != text + 2)
    abort();
  return 0;
}
