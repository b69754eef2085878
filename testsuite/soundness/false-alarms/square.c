/* flags: -O2
   GCC turns a square into a product, which leaves errno alone. */
#include <math.h>
double f(double x) { return pow(x, 2); }
