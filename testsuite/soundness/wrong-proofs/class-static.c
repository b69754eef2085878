/* flags: -xc++
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints 1, new 2. */
#ifndef DRIVER
#ifndef NEW
namespace{struct A{static int n;};struct B{static int n;};int A::n,B::n;} void set(){A::n=1;B::n=2;} int f(){return A::n;}
#else
namespace{struct A{static int n;};struct B{static int n;};int A::n,B::n;} void set(){A::n=1;B::n=2;} int f(){return B::n;}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
void set();int f();int main(){set();SHOW(f());}
#endif
