/* flags: (none)
   Model-labelled. Built with -O0 -fsanitize=address and linked with -DDRIVER, old prints 7, new nothing (exit 1). */
#ifndef DRIVER
#ifndef NEW
static int*h(int x){int*p=&x;return p;} int f(int v){int*p=h(v);return v;}
#else
static int*h(int x){int*p=&x;return p;} int f(int v){int*p=h(v);*p=5;return v;}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
const char*__asan_default_options(void){return "detect_stack_use_after_return=1:detect_leaks=0";} int f(int); int main(){SHOW(f(7));}
#endif
