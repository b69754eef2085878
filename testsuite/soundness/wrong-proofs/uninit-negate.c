/* flags: (none)
   Model-labelled. Built with -O0 and linked with -DDRIVER, old prints 129, new 5. */
#ifndef DRIVER
#ifndef NEW
int f(void){union{double d;unsigned char c[8];}u;u.c[7]=1;u.d=-u.d;return u.c[7];}
#else
int f(void){union{double d;unsigned char c[8];}u;u.c[7]=1;u.d=-u.d;return 5;}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
int f(void); int main(){SHOW(f());}
#endif
