/* flags: (none)
   got: proved
   expected: not proved
   input: a device that sees each store
   native: compare the stores in the -O2 assembly. */
#ifndef NEW
struct __attribute__((scalar_storage_order("big-endian"))) S{int a;}; void f(void*p){((volatile struct S*)p)->a=1; *(volatile int*)p=0;}
#else
struct __attribute__((scalar_storage_order("big-endian"))) S{int a;}; void f(void*p){*(volatile int*)p=1; *(volatile int*)p=0;}
#endif
