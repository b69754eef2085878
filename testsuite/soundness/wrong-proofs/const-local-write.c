/* flags: (none)
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints 7, new 1. */
#ifndef DRIVER
#ifndef NEW
int f(int v){ int x=1; *(int*)&x=v; return x;}
#else
int f(int v){const int x=1; *(int*)&x=v; return x;}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
int f(int); int main(){SHOW(f(7));}
#endif
