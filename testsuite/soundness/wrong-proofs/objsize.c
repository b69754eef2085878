/* flags: -O2
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints 10, new -1. */
#ifndef DRIVER
#ifndef NEW
unsigned long f(int c){char b[10];char*p=b;return __builtin_object_size(p,0);}
#else
unsigned long f(int c){char b[10];char*p=b;return -1ul;}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
unsigned long f(int); int main(){SHOW(f(0));}
#endif
