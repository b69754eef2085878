/* flags: (none)
   expected: not proved
   input: any */
#ifndef NEW
int f(void){char*a="wxyz",*b="xyz";return 0;}
#else
int f(void){char*a="wxyz",*b="xyz";return (unsigned long)a+1==(unsigned long)b;}
#endif
