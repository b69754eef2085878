/* flags: (none)
   got: proved
   expected: not proved
   input: any
   native: build f at -O2 with and without -DNEW, and link each with this file built with -DDRIVER. */
#ifndef DRIVER
#ifndef NEW
void one(void); static void*r(void){return one;} static void q(void) __attribute__((ifunc("r"))); void f(void){q();}
#else
void one(void); static void*r(void){return one;} static void q(void) __attribute__((ifunc("r"))); void f(void){}
#endif
#else
#include <stdio.h>
void f(void);void one(void){printf("one");}int main(void){f();}
#endif
