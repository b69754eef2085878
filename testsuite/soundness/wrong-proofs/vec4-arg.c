/* flags: (none)
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints 42, new 0. */
#ifndef DRIVER
#ifndef NEW
typedef char V __attribute__((vector_size(4))); void g(float); void f(int x){float v; __builtin_memcpy(&v,&x,4); g(v);}
#else
typedef char V __attribute__((vector_size(4))); void g(V); void f(int x){V v; __builtin_memcpy(&v,&x,4); g(v);}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
void g(float x){SHOW(x);} void f(int);int main(){f(0x42280000);}
#endif
