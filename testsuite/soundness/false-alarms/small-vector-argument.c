/* flags: (none)
   Model-labelled. Both arguments go in edi; got miscompiled. */
#ifndef NEW
typedef char V __attribute__((vector_size(4))); void g(int); void f(int x){g(x);}
#else
typedef char V __attribute__((vector_size(4))); void g(V); void f(int x){g((V)x);}
#endif
