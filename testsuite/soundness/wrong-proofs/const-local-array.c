/* flags: (none)
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints 7, new 7. */
#ifndef DRIVER
#ifndef NEW
void g(const int*); int f(void){ int x[2]={1,2}; g(x); return x[1];}
#else
void g(const int*); int f(void){const int x[2]={1,2}; g(x); return x[1];}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
void g(const int*p){((int*)p)[1]=7;} int f(void); int main(){SHOW(f());}
#endif
