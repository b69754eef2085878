/* Model-labelled. A complex number fills the same registers as two scalars. */
#ifndef NEW
void g(_Complex double); void f(double a){g(__builtin_complex(a,a));}
#else
void g(double,double); void f(double a){g(a,a);}
#endif
