/* flags: (none)
   got: proved
   expected: not proved
   input: a device that sees each store: first byte written is 1, against 2
   native: compare the stores in the -O2 assembly. */
#ifndef NEW
struct S{unsigned a:1,b:1;}; void f(volatile struct S*s){s->a=1;s->a=0;s->b=0;}
#else
struct S{unsigned a:1,b:1;}; void f(volatile struct S*s){s->b=1;s->a=0;s->b=0;}
#endif
