/* flags: (none)
   Model-labelled. Built with -O0 and linked with -DDRIVER, old prints 0, new 7. */
#ifndef DRIVER
#ifndef NEW
double f(void){unsigned char u[1];return (double)(u[0]&1);}
#else
double f(void){unsigned char u[1];return 7;}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
double f(void); int main(){SHOW(f());}
#endif
