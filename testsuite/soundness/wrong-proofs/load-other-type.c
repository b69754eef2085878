/* flags: (none)
   Model-labelled. Built with -O2 -flto and linked with -DDRIVER, old prints 1, new 0. */
#ifndef DRIVER
#ifndef NEW
float f(void*p){return *(float*)p;}
#else
float f(void*p){union{int i;float f;}u={*(int*)p};return u.f;}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
float f(void*); __attribute__((noipa)) float t(float*p,void*q){*p=1;float r=f(q);*p=2;return r;} float x; int main(){SHOW(t(&x,&x));}
#endif
