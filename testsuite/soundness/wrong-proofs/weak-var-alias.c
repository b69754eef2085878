/* flags: (none)
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints 9, new 0. */
#ifndef DRIVER
#ifndef NEW
int d; extern int h __attribute__((weak,alias("d"))); int f(void){return h;}
#else
int d; extern int h __attribute__((weak,alias("d"))); int f(void){return d;}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
int h=9; int f(void); int main(){SHOW(f());}
#endif
