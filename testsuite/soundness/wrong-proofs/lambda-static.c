/* flags: -xc++
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints 2, new 3. */
#ifndef DRIVER
#ifndef NEW
static auto a=[]{static int n;return ++n;}; static auto b=[]{static int n;return ++n;}; void s(){a();b();b();} int f(){return a();}
#else
static auto a=[]{static int n;return ++n;}; static auto b=[]{static int n;return ++n;}; void s(){a();b();b();} int f(){return b();}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
void s();int f();int main(){s();SHOW(f());}
#endif
