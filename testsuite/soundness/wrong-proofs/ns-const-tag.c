/* flags: -xc++
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints 1, new 2. */
#ifndef DRIVER
#ifndef NEW
namespace a{static const char t=0;} namespace b{static const char t=0;} int is(const void*p){return p==&a::t?1:p==&b::t?2:0;} const void*f(){return &a::t;}
#else
namespace a{static const char t=0;} namespace b{static const char t=0;} int is(const void*p){return p==&a::t?1:p==&b::t?2:0;} const void*f(){return &b::t;}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
int is(const void*);const void*f();int main(){SHOW(is(f()));}
#endif
