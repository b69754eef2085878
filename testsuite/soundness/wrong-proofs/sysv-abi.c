/* flags: -mabi=ms
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints nothing (exit 1), new nothing. */
#ifndef DRIVER
#ifndef NEW
void g(long); void f(long*x){g(*x);}
#else
__attribute__((sysv_abi)) void g(long); void f(long*x){g(*x);}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
long seen,x=42; void g(long x){seen=x;} void f(long*); __attribute__((sysv_abi)) int main(){f(&x);return seen==42;}
#endif
