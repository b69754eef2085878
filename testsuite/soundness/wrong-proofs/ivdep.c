/* flags: (none)
   Model-labelled. Built with -O3 and linked with -DDRIVER, old prints 32, new 1. */
#ifndef DRIVER
#ifndef NEW
void f(int*a,int*b,int n){

for(int i=0;i<n;i++)a[i]=b[i]+1;}
#else
void f(int*a,int*b,int n){
#pragma GCC ivdep
for(int i=0;i<n;i++)a[i]=b[i]+1;}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
void f(int*,int*,int); int a[40]; int main(){f(a+1,a,32);SHOW(a[32]);}
#endif
