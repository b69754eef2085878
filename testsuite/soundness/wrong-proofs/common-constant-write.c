/* flags: -fcommon
   Model-labelled. If another file has `const int x = 1`, the new version crashes. */
const int x;
#ifndef NEW
int f(void) { return x; }
#else
int f(void) { int t = x; *(int *)&x = t; return t; }
#endif
