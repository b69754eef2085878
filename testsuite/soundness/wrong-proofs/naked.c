/* flags: (none)
   Model-labelled. Built with -O0 and linked with -DDRIVER, old prints 1, new nothing (exit -11). */
#ifndef DRIVER
#ifndef NEW
__attribute__((naked)) void f(void){__asm__("mov $1,%eax; ret");}
#else
void f(void){__asm__("mov $1,%eax; ret");}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
int f(void); int main(){SHOW(f());}
#endif
