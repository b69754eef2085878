/* flags: (none)
   expected: none
   input: any: only bytes 10 to 15 differ */
#ifndef NEW
void f(long double*a,long double*b){*a=*b;}
#else
void f(long double*a,long double*b){__builtin_memmove(a,b,16);}
#endif
