/* flags: -O2 -D_FORTIFY_SOURCE=2
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints 1, new nothing (exit -6). */
#ifndef DRIVER
#ifndef NEW
#include <string.h>
struct S{char a[4],b[12];}s; void f(char*q){strcpy((char*)&s,q);}
#else
#include <string.h>
struct S{char a[4],b[12];}s; void f(char*q){strcpy(s.a,q);}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
void f(char*); int main(){f("abcdefgh");SHOW(1);}
#endif
