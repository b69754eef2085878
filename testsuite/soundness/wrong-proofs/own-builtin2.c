/* flags: (none)
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints 1, new 2. */
#ifndef DRIVER
#ifndef NEW
int puts(const char*s){return 1;} int f(char*s){return __builtin_puts(s);}
#else
int puts(const char*s){return 2;} int f(char*s){return __builtin_puts(s);}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
int f(char*); int main(){SHOW(f("abcdef"));}
#endif
