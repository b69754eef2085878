/* flags: -xc++
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints 1, new 2. */
#ifndef DRIVER
#ifndef NEW
namespace a{static int x;} namespace b{static int x;} void set(int u,int v){a::x=u;b::x=v;} int f(){return a::x;}
#else
namespace a{static int x;} namespace b{static int x;} void set(int u,int v){a::x=u;b::x=v;} int f(){return b::x;}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
void set(int,int);int f();int main(){set(1,2);SHOW(f());}
#endif
