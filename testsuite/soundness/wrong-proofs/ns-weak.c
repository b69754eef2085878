/* flags: -xc++
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints 9, new 0. */
#ifndef DRIVER
#ifndef NEW
namespace a{__attribute__((weak)) int h(){return 0;}} namespace b{__attribute__((weak)) int h(){return 0;}} int f(){return a::h();}
#else
namespace a{__attribute__((weak)) int h(){return 0;}} namespace b{__attribute__((weak)) int h(){return 0;}} int f(){return b::h();}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
namespace a{int h(){return 9;}} int f();int main(){SHOW(f());}
#endif
