/* flags: (none)
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints 42, new 32766. */
#ifndef DRIVER
#ifndef NEW
typedef int V __attribute__((vector_size(32))); void g(V);  void f(V*p){g(*p);}
#else
typedef int V __attribute__((vector_size(32))); void g(V); __attribute__((target("avx"))) void f(V*p){g(*p);}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
typedef int V __attribute__((vector_size(32))); void g(V v){SHOW(v[1]);} void f(V*); V v={1,42}; int main(){f(&v);}
#endif
