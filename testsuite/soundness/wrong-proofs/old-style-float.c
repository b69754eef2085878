/* flags: (none)
   expected: not proved
   input: any: the old version is passed a double, and the new a float */
#ifndef NEW
float f(x) float x; { return x; }
#else
float f(float x) { return x; }
#endif
