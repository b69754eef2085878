/* flags: (none)
   got: proved
   expected: not proved
   input: any
   native: build f at -O2 with and without -DNEW, and link each with this file built with -DDRIVER. */
#ifndef DRIVER
#ifndef NEW
asm(".set K,1"); int f(void){int r;asm("mov $K,%0":"=r"(r));return r;}
#else
asm(".set K,2"); int f(void){int r;asm("mov $K,%0":"=r"(r));return r;}
#endif
#else
#include <stdio.h>
int f(void);int main(void){printf("%d\n",f());}
#endif
