/* flags: (none)
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints 0, new nothing (exit -11). */
#ifndef DRIVER
#ifndef NEW
struct P{long a,b;}; struct  S{struct P p;}; void f(void*v,struct P*q){((struct S*)v)->p=*q;}
#else
struct P{long a,b;}; struct __attribute__((aligned(16))) S{struct P p;}; void f(void*v,struct P*q){((struct S*)v)->p=*q;}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
void f(void*,void*); _Alignas(16) long a[8]; int main(){f(a+1,a+4);SHOW(a[1]);}
#endif
