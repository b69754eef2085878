/* flags: (none)
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints nothing (exit 124), new 0. */
#ifndef DRIVER
#ifndef NEW
int f(unsigned x){while(x!=1)x+=2;return 0;}
#else
__attribute__((optimize("finite-loops"))) int f(unsigned x){while(x!=1)x+=2;return 0;}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
int f(unsigned); int main(){SHOW(f(0));}
#endif
