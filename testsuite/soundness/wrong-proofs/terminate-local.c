/* flags: -xc++
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints 1, new 2. */
#ifndef DRIVER
#ifndef NEW
namespace std{[[noreturn]] void terminate() noexcept;} int*gp; void f(){int x=1;gp=&x;std::terminate();}
#else
namespace std{[[noreturn]] void terminate() noexcept;} int*gp; void f(){int x=2;gp=&x;std::terminate();}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
#include <exception>
#include <stdlib.h>
extern int*gp; void f(); int main(){std::set_terminate([]{SHOW(*gp);exit(0);});f();}
#endif
