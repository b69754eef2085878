/* flags: (none)
   expected: not proved
   input: s and e are linker symbols around an empty section */
#ifndef NEW
extern char s,e; int f(void){return (unsigned long)&e-(unsigned long)&s==0;}
#else
extern char s,e; int f(void){return 0;}
#endif
