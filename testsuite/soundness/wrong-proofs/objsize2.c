/* flags: -O2
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints 4, new 8. */
#ifndef DRIVER
#ifndef NEW
struct S{char a[4],b[4];}s; unsigned long f(void){char*p=s.a;return __builtin_object_size(p,1);}
#else
struct S{char a[4],b[4];}s; unsigned long f(void){char*p=(char*)&s;return __builtin_object_size(p,1);}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
unsigned long f(void); int main(){SHOW(f());}
#endif
