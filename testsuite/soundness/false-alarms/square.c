/* flags: -O2 -fno-math-errno
   GCC turns a square into a product. */
#include <math.h>
double f(double x) { return pow(x, 2); }
