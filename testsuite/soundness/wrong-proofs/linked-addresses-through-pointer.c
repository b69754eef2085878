/* flags: (none)
   Model-labelled. The linker may give a and b one address. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

extern char a[4], b[4];
int f(char *p) {
  return V(p == a && p == b, 0);
}
