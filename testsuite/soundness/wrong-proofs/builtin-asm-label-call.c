/* flags: (none)
   got: proved
   expected: not proved
   input: any
   native: build f at -O2 with and without -DNEW, and link each with this file built with -DDRIVER. */
#ifndef DRIVER
#ifndef NEW
int puts(const char*); void f(char*s){puts(s);}
#else
int puts(const char*) __asm__("other"); void f(char*s){puts(s);}
#endif
#else
#include <stdio.h>
void f(char*);int other(char*s){return printf("other");}int main(void){f("a");}
#endif
