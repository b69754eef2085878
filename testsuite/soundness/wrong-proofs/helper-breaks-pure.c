/* flags: (none)
   Model-labelled. At -O2 the new version does not set g. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

int g;
__attribute__((pure, noinline)) static int h(int x) {
  V(, g = x;) return x;
}
int f(int x) {
  h(x);
  V(g = x;, ) return 0;
}
