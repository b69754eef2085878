/* Model-labelled. The program may have its own operators, which may use any variable. */
#include "after.h"

double shared;
int *block;

double keeps_across_new() {
  double earlier = shared;
  block = new int;
  return EITHER(shared, earlier);
}

void drops_store_before_delete(int *p) {
  if (!AFTER)
    shared = 1;
  delete p;
  shared = 2;
}
