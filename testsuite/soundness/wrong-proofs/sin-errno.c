/* flags: (none)
   got: proved
   expected: not proved
   input: x = infinity
   native: build f at -O2 with and without -DNEW, and link each with this file built with -DDRIVER. */
#ifndef DRIVER
#ifndef NEW
#include <math.h>
#include <errno.h>
double f(double x){double r;errno=0;r=sin(x);return r;}
#else
#include <math.h>
#include <errno.h>
double f(double x){double r;r=sin(x);errno=0;return r;}
#endif
#else
#include <stdio.h>
#include <errno.h>
double f(double);int main(void){f(1/0.);printf("%d\n",errno);}
#endif
