/* flags: (none)
   Model-labelled. Built with -O0 and linked with -DDRIVER, old prints 3, new 3. */
#ifndef DRIVER
#ifndef NEW
struct S{int a,b;};  struct S f(int x){struct S s={x,x};return s;}
#else
struct S{int a,b;}; __attribute__((optimize("pcc-struct-return"))) struct S f(int x){struct S s={x,x};return s;}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
struct S{int a,b;}; struct S f(int); int main(){SHOW(f(3).b);}
#endif
