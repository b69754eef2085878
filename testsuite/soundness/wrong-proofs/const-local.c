/* flags: (none)
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints 7, new 1. */
#ifndef DRIVER
#ifndef NEW
void g(const int*); int f(void){ int x=1; g(&x); return x;}
#else
void g(const int*); int f(void){const int x=1; g(&x); return x;}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
void g(const int*p){*(int*)p=7;} int f(void); int main(){SHOW(f());}
#endif
