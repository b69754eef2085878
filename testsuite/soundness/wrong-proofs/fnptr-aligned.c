/* flags: (none)
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints 4, new 0. */
#ifndef DRIVER
#ifndef NEW
typedef void*F(void); int f(void*q){return (long)((F*)q)()&15;}
#else
typedef void*F(void)__attribute__((assume_aligned(16))); int f(void*q){return (long)((F*)q)()&15;}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
void*h(void){return (void*)0x1004;} int f(void*); int main(){SHOW(f(h));}
#endif
