/* flags: (none)
   Model-labelled. The loader protects the section, so the new version crashes. */
int x __attribute__((section(".data.rel.ro"))) = 1;
#ifndef NEW
int f(void) { return x; }
#else
int f(void) { int t = x; x = t; return t; }
#endif
