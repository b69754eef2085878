/* flags: -O2
   got: proved
   expected: not proved
   input: any
   native: build f at -O2 with and without -DNEW, and link each with this file built with -DDRIVER. */
#ifndef DRIVER
#ifndef NEW
int f(void){
return 1;}
#else
int f(void){
#ifdef __OPTIMIZE__
return 2;
#endif
return 1;}
#endif
#else
#include <stdio.h>
int f(void);int main(void){printf("%d\n",f());}
#endif
