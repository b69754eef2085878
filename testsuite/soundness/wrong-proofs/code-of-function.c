/* flags: (none)
   Model-labelled. With c = 1, the old version gives the first byte of g. */
void g(void);
#ifndef NEW
int f(int c) { return c ? *(const unsigned char *)g : 0; }
#else
int f(int c) { return c ? 7 : 0; }
#endif
