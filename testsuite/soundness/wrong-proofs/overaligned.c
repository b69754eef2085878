/* flags: (none)
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints 4, new nothing (exit -11). */
#ifndef DRIVER
#ifndef NEW
struct  S{int a,b,c,d;}; void f(void*v){struct S*p=v;p->a=1;p->b=2;p->c=3;p->d=4;}
#else
struct __attribute__((aligned(16))) S{int a,b,c,d;}; void f(void*v){struct S*p=v;p->a=1;p->b=2;p->c=3;p->d=4;}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
void f(void*); _Alignas(16) int a[8]; int main(){f(a+1);SHOW(a[4]);}
#endif
