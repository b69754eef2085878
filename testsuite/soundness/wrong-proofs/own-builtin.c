/* flags: (none)
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints 1, new 2. */
#ifndef DRIVER
#ifndef NEW
unsigned long strlen(const char*s){return 1;} unsigned long f(char*s){return __builtin_strlen(s);}
#else
unsigned long strlen(const char*s){return 2;} unsigned long f(char*s){return __builtin_strlen(s);}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
unsigned long f(char*); int main(){SHOW(f("abcdef"));}
#endif
