/* flags: (none)
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints 1, new 1. */
#ifndef DRIVER
#ifndef NEW
typedef void*F(void); int f(void*q){return ((F*)q)()==0;}
#else
typedef void*F(void)__attribute__((returns_nonnull)); int f(void*q){return ((F*)q)()==0;}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
void*h(void){return 0;} int f(void*); int main(){SHOW(f(h));}
#endif
