/* flags: (none)
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints 9, new 0. */
#ifndef DRIVER
#ifndef NEW
__attribute__((weak)) int h(void)__asm__("a"); int h(void){return 0;} int f(void){return h();}
#else
__attribute__((weak)) int h(void)__asm__("b"); int h(void){return 0;} int f(void){return h();}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
int a(void){return 9;} int f(void); int main(){SHOW(f());}
#endif
