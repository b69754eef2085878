/* Model-labelled. A struct fills the same registers as two scalars. */
#ifndef NEW
struct S{long a,b;}; void g(); void f(long a){struct S s={a,a};g(s);}
#else
struct S{long a,b;}; void g(); void f(long a){g(a,a);}
#endif
