/* flags: (none)
   got: proved
   expected: not proved
   input: any
   native: build f at -O2 with and without -DNEW, and link each with this file built with -DDRIVER. */
#ifndef DRIVER
#ifndef NEW
static inline int q(int x){return x;} int f(void){return q(3);}
#else
static inline int q(int x){return __builtin_constant_p(x)?0:x;} int f(void){return q(3);}
#endif
#else
#include <stdio.h>
int f(void);int main(void){printf("%d\n",f());}
#endif
