/* flags: (none)
   Model-labelled. Built with -O0 and linked with -DDRIVER, old prints 1
2, new 2
2. */
#ifndef DRIVER
#ifndef NEW
typedef float V __attribute__((vector_size(16))); union U{V v; double d[2];}; void g(union U); void f(double a,double b){union U u;u.d[0]=a;u.d[1]=b;g(u);}
#else
typedef float V __attribute__((vector_size(16))); union U{long double v; double d[2];}; void g(union U); void f(double a,double b){union U u;u.d[0]=a;u.d[1]=b;g(u);}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
void g(double a,double b){SHOW(a);SHOW(b);} void f(double,double); int main(){f(1,2);}
#endif
