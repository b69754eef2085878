/* flags: -frounding-math
   Model-labelled. Built with -O0 and linked with -DDRIVER, old prints 0x1.5555555555556p-2, new 0x1.5555555555555p-2. */
#ifndef DRIVER
#ifndef NEW
int fesetround(int); double f(double a,double b){fesetround(0x800);double r=a/b;fesetround(0);return r;}
#else
int fesetround(int); double f(double a,double b){fesetround(0x800);fesetround(0);double r=a/b;return r;}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
double f(double,double); int main(){printf("%a\n",f(1,3));}
#endif
