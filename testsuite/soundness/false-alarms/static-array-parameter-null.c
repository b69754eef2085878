/* flags: (none)
   expected: none
   input: p = NULL, which [static 4] forbids */
#ifndef NEW
int f(int p[static 4]){return p!=0;}
#else
int f(int p[static 4]){return 1;}
#endif
