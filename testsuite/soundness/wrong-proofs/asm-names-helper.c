/* flags: (none)
   got: proved
   expected: not proved
   input: any
   native: build f at -O2 with and without -DNEW, and link each with this file built with -DDRIVER. */
#ifndef DRIVER
#ifndef NEW
__attribute__((used)) static int q(void){return 1;} int f(void){int r;asm volatile("call q":"=a"(r)::"memory");return r;}
#else
__attribute__((used)) static int q(void){return 2;} int f(void){int r;asm volatile("call q":"=a"(r)::"memory");return r;}
#endif
#else
#include <stdio.h>
int f(void);int main(void){printf("%d\n",f());}
#endif
