/* Model-labelled. With p == q + 1, GCC takes the two members to be apart. */
#pragma GCC optimize "strict-aliasing"
#include "after.h"

struct pair {
  char a, b;
};

int names_members(char *p, char *q) {
  if (AFTER) {
    ((struct pair *)p)->a = 1;
    ((struct pair *)q)->b = 2;
    return ((struct pair *)p)->a;
  }
  p[0] = 1;
  q[1] = 2;
  return p[0];
}
