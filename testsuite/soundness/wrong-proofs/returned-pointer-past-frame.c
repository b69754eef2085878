/* flags: (none)
   expected: not proved
   input: p is the caller's object that lies just after the argument s */
#ifndef NEW
struct S{long a[4];}; void h(void*); void*f(struct S s,void*p){h(&s);return p;}
#else
struct S{long a[4];}; void h(void*); void*f(struct S s,void*p){h(&s);return (unsigned long)p==(unsigned long)(&s+1)?0:p;}
#endif
