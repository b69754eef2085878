/* flags: (none)
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints 2, new 1. */
#ifndef DRIVER
#ifndef NEW
static int h(int*restrict a,int*restrict b){*a=1;*b=2;return *a;} int f(int*p,int*q){int u,v;h(&u,&v);*p=1;*q=2;return *p;}
#else
static int h(int*restrict a,int*restrict b){*a=1;*b=2;return *a;} int f(int*p,int*q){int u,v;h(&u,&v);return h(p,q);}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
int f(int*,int*); int main(){int x;SHOW(f(&x,&x));}
#endif
