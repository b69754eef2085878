/* flags: (none)
   got: proved
   expected: not proved
   input: x = 0
   native: build f at -O2 with and without -DNEW, and link each with this file built with -DDRIVER. */
#ifndef DRIVER
#ifndef NEW
double sin(double); int f(double x){return sin(x);}
#else
double sin(double) __asm__("cos"); int f(double x){return sin(x);}
#endif
#else
#include <stdio.h>
int f(double);int main(void){printf("%d\n",f(0));}
#endif
