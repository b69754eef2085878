/* flags: -xc++ -fstrict-enums
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints 1, new 1. */
#ifndef DRIVER
#ifndef NEW
enum E:int{A,B}; int f(int a){E e=(E)a;return e>1;}
#else
enum E{A,B}; int f(int a){E e=(E)a;return e>1;}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
int f(int); int main(){SHOW(f(5));}
#endif
