/* flags: (none)
   Model-labelled. Built with -O2 -flto and linked with -DDRIVER, old prints 1, new 0. */
#ifndef DRIVER
#ifndef NEW
struct A{int x;};struct B{int x;float y;}; int f(void*p){return *(int*)p;}
#else
struct A{int x;};struct B{int x;float y;}; int f(void*p){return ((struct B*)p)->x;}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
struct A{int x;}; int f(void*); __attribute__((noipa)) long t(struct A*p,void*q){p->x=1;long r=f(q);p->x=2;return r;} struct A x; int main(){SHOW(t(&x,&x));}
#endif
