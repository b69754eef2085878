/* flags: (none)
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints 42, new 0. */
#ifndef DRIVER
#ifndef NEW
typedef double V __attribute__((vector_size(8))); void g(double); void f(long x){double v; __builtin_memcpy(&v,&x,8); g(v);}
#else
typedef double V __attribute__((vector_size(8))); void g(V); void f(long x){V v; __builtin_memcpy(&v,&x,8); g(v);}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
void g(double x){SHOW(x);} void f(long);int main(){f(0x4045000000000000);}
#endif
