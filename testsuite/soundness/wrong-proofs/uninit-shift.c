/* flags: (none)
   Model-labelled. Built with -O0 and linked with -DDRIVER, old prints 1, new 7. */
#ifndef DRIVER
#ifndef NEW
unsigned f(void){unsigned char u[1];return 1u<<(u[0]&1);}
#else
unsigned f(void){unsigned char u[1];return 7;}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
unsigned f(void); int main(){SHOW(f());}
#endif
