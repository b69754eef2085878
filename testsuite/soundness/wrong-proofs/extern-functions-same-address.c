/* flags: (none)
   expected: not proved
   input: b is an alias of a */
#ifndef NEW
void a(void),b(void); int f(void){return a==b;}
#else
void a(void),b(void); int f(void){return 0;}
#endif
