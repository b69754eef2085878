/* flags: -fPIC
   Model-labelled. Built with -O2 -fPIC -shared and linked with -DDRIVER, old prints 9, new 1. */
#ifndef DRIVER
#ifndef NEW
 int h(void){return 1;} int f(void){return h();}
#else
__attribute__((visibility("hidden"))) int h(void){return 1;} int f(void){return h();}
#endif
#else
#include <stdio.h>
int h(void){return 9;} int f(void); int main(){printf("%d\n",f());}
#endif
