/* flags: (none)
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints inf, new 1e+300. */
#ifndef DRIVER
#ifndef NEW
double f(double a,double b){return a*b/b;}
#else
__attribute__((target("fpmath=387"))) double f(double a,double b){return a*b/b;}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
double f(double,double);int main(){printf("%g\n",f(1e300,1e300));}
#endif
