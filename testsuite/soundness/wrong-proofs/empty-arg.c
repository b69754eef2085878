/* flags: -xc++
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints 5, new 0. */
#ifndef DRIVER
#ifndef NEW
struct E{}; extern "C" void g(...); void f(){E e={}; g(e,5L);}
#else
struct E{char c;}; extern "C" void g(...); void f(){E e={}; g(e,5L);}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
extern "C" void g(long x){SHOW(x);} void f();int main(){f();}
#endif
