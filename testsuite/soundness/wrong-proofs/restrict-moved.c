/* flags: (none)
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints 2, new 1. */
#ifndef DRIVER
#ifndef NEW
__attribute__((noinline)) static int h(int* a,int*b,int*restrict c){*a=1;*b=2;return *a;} int f(int*p,int*q){return h(p,q,0);}
#else
__attribute__((noinline)) static int h(int*restrict a,int*b,int* c){*a=1;*b=2;return *a;} int f(int*p,int*q){return h(p,q,0);}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
int f(int*,int*); int main(){int x;SHOW(f(&x,&x));}
#endif
