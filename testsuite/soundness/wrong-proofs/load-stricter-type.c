/* flags: (none)
   expected: not proved
   input: a points to a float (f is inlined in its caller: link with -flto) */
#ifndef NEW
typedef int __attribute__((may_alias)) I; int f(void*a){return *(I*)a;}
#else
typedef int __attribute__((may_alias)) I; int f(void*a){return *(int*)a;}
#endif
