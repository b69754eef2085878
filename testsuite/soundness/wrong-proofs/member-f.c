/* flags: -xc++
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints 1, new 2. */
#ifndef DRIVER
#ifndef NEW
int f(int x){return x+1;} struct S{int f();}; int S::f(){return 0;}
#else
int f(int x){return x+2;} struct S{int f();}; int S::f(){return 0;}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
int f(int);int main(){SHOW(f(0));}
#endif
