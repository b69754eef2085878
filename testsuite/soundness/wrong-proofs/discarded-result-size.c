/* flags: (none)
   got: proved
   expected: not proved
   input: q returns 64 longs: the new slot overflows
   native: build f at -O2 with and without -DNEW, and link each with this file built with -DDRIVER. */
#ifndef DRIVER
#ifndef NEW
struct S{long a[64];}; struct S q(void); void f(void){q();}
#else
struct S{long a[3];}; struct S q(void); void f(void){q();}
#endif
#else
#include <stdio.h>
struct S{long a[64];};struct S q(void){return (struct S){0};}void f(void);int main(void){f();puts("ok");}
#endif
