/* Model-labelled. The two types of each pair take different room among the arguments. */
#include "after.h"

#include <stdarg.h>

struct empty {
  long : 64;
  long : 64;
  long : 64;
};
struct full {
  long a[3];
};
struct plain {
  long a[4];
};
struct __attribute__((aligned(16))) aligned {
  long a[4];
};
typedef struct aligned __attribute__((aligned(8))) Loose;
void any();

void passes_empty(struct full *p) {
  struct empty nothing;
  struct full unset;
  if (AFTER)
    any(unset, *p);
  else
    any(nothing, *p);
}

void takes_empty(va_list list) {
  if (AFTER)
    va_arg(list, struct empty);
  else
    va_arg(list, struct full);
}

void takes_typedef(va_list list) {
  if (AFTER)
    va_arg(list, Loose);
  else
    va_arg(list, struct plain);
}
