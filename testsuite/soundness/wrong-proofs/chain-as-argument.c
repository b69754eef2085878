/* flags: (none)
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints 42, new 7. */
#ifndef DRIVER
#ifndef NEW
void f(void(*g)(),long x,void*p){g(1L,p);}
#else
void f(void(*g)(),long x,void*p){__builtin_call_with_static_chain(g(1L),p);}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
void g(long a,long b){SHOW(b);} void f(void(*)(),long,void*); int main(){f(g,7,(void*)42);}
#endif
