/* flags: -O3
   GCC folds or replaces calls of the library that only a rehearsal has bodies for. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

char text[32] = "abcabc", other[32];

int main(void) {
  char *block = malloc(8);
  if (!block)
    return 2;
  block[0] = 1;
  strncpy(other, "xy", 6);
  strncat(other, "z", 5);
  strncpy(other + 8, text, strlen(text) + 1);
  printf("%s\n", other);
  int count = printf("%s", "four") + (int)(strchr(text, 0) - text) + (int)(strrchr(text, 0) - text);
  free(block);
  return count + (int)strnlen("hello", 3) + strcmp(text, "") + !memchr("abc", text[0], 3);
}
