/* flags: (none)
   Model-labelled. The old version passes x in ecx, and the new in edx. */
struct nothing {};
void __attribute__((ms_abi)) g();
#ifndef NEW
void f(int x) { g(x); }
#else
void f(int x) { struct nothing s; g(s, x); }
#endif
