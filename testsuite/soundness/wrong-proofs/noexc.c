/* flags: -fexceptions
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints cleanup, new nothing. */
#ifndef DRIVER
#ifndef NEW
void g(void); void c(int*);  void f(void){int x __attribute__((cleanup(c)))=0; g();}
#else
void g(void); void c(int*); __attribute__((optimize("no-exceptions"))) void f(void){int x __attribute__((cleanup(c)))=0; g();}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
#include <pthread.h>
void g(void){pthread_exit(0);} void c(int*p){puts("cleanup");} void f(void); int main(){f();}
#endif
