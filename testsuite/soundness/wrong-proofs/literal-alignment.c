/* flags: -Os
   Model-labelled. Under -Os the literal may lie at any address. */
#ifndef NEW
int f(void) {
  const char *p = "0123456789012345678901234567890123456789";
  return (unsigned long)p & 7;
}
#else
int f(void) { return 0; }
#endif
