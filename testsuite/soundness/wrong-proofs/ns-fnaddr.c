/* flags: -xc++
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints 1, new 0. */
#ifndef DRIVER
#ifndef NEW
template<class T> void tag(){} typedef void(*P)(); P f(){return &tag<int>;}
#else
template<class T> void tag(){} typedef void(*P)(); P f(){return &tag<long>;}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
template<class T> void tag(){} typedef void(*Q)(); Q f();int main(){SHOW(f()==&tag<int>);}
#endif
