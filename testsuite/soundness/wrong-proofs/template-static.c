/* flags: -xc++
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints 5, new 6. */
#ifndef DRIVER
#ifndef NEW
template<int N> static int &h(){static int n;return n;} void set(){h<1>()=5;h<2>()=6;} int f(){return h<1>();}
#else
template<int N> static int &h(){static int n;return n;} void set(){h<1>()=5;h<2>()=6;} int f(){return h<2>();}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
void set();int f();int main(){set();SHOW(f());}
#endif
