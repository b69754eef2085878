/* It ends well natively, but reads one byte more than it has allocated. */
#include <stdlib.h>

int main(void) {
  char *volatile block = calloc(1, 7);
  volatile long word = *(long *)block;
  return 0;
}
