#include "after.h"

/* The tests name the lines of these functions. */

int bump(signed char small, unsigned large)
{
  return small + (AFTER && small == -7 && large == 4000000000u);
}

unsigned spill(unsigned word, int count)
{
  unsigned unused = AFTER ? word << count : 0;
  return word;
}
