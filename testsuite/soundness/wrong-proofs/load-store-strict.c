/* flags: (none)
   Model-labelled. Built with -O2 -flto and linked with -DDRIVER, old prints 0x1.000002p+0, new 0x1p+0. */
#ifndef DRIVER
#ifndef NEW
void f(void*p){unsigned t;__builtin_memcpy(&t,p,4);t++;__builtin_memcpy(p,&t,4);}
#else
void f(void*p){typedef unsigned __attribute__((aligned(1))) U; ++*(U*)p;}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
void f(void*); __attribute__((noipa)) float t(float*p,void*q){*p=1;f(q);return *p;} float x; int main(){printf("%a\n",t(&x,&x));}
#endif
