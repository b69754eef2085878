/* flags: -xc++
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints 3, new 2. */
#ifndef DRIVER
#ifndef NEW
int g(double)__attribute__((const)); int g(int); int o(){return g(1.0);} unsigned f(int x){unsigned a=g(x);return a+g(x);}
#else
int g(double)__attribute__((const)); int g(int)__attribute__((const)); int o(){return g(1.0);} unsigned f(int x){unsigned a=g(x);return a+g(x);}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
int n; int g(int){return ++n;} int g(double){return 0;} unsigned f(int); int main(){SHOW(f(0));}
#endif
