/* flags: (none)
   Model-labelled. If g is compiled at -O0, it may lie at an odd address. */
void g(void);
#ifndef NEW
int f(void) { void *p = g; return (long)p & 1; }
#else
int f(void) { return 0; }
#endif
