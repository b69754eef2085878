/* flags: (none)
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints 9, new 1. */
#ifndef DRIVER
#ifndef NEW
static int d(void){return 1;} int h(void)__attribute__((weak,alias("d"))); int f(void){return h();}
#else
static int d(void){return 1;} int h(void)__attribute__((alias("d"))); int f(void){return h();}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
__attribute__((weak)) int h(void){return 9;} int f(void); int main(){SHOW(f());}
#endif
