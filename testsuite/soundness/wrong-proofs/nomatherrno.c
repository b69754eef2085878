/* flags: (none)
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints 33, new 33. */
#ifndef DRIVER
#ifndef NEW
double f(double x){return __builtin_sqrt(x);}
#else
__attribute__((optimize("no-math-errno"))) double f(double x){return __builtin_sqrt(x);}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
#include <errno.h>
double f(double); int main(){errno=0;f(-1);SHOW(errno);}
#endif
