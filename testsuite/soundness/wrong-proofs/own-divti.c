/* flags: (none)
   Model-labelled. Built with -O2 and linked with -DDRIVER, old prints 1, new 2. */
#ifndef DRIVER
#ifndef NEW
__int128 __divti3(__int128 a,__int128 b){return 1;} __int128 f(__int128 a,__int128 b){return a/b;}
#else
__int128 __divti3(__int128 a,__int128 b){return 2;} __int128 f(__int128 a,__int128 b){return a/b;}
#endif
#else
#include <stdio.h>
#define SHOW(x) printf("%ld\n", (long)(x))
__int128 f(__int128,__int128); int main(){SHOW(f(9,1));}
#endif
