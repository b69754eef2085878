/* flags: (none)
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints 0, new 2. */
#ifndef DRIVER
#ifndef NEW
typedef int V __attribute__((vector_size(32)));  int f(V v){return v[1];}
#else
typedef int V __attribute__((vector_size(32))); __attribute__((target("avx"))) int f(V v){return v[1];}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
typedef int V __attribute__((vector_size(32))); int f(V); V v={1,2,3,4,5,6,7,8}; __attribute__((target("avx"))) int main(){SHOW(f(v));}
#endif
