/* flags: (none)
   Model-labelled. The two elements need not be equal. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

int g(int) __attribute__((const));
int f(void) {
  int a[2];
  V(int t = g(a[0]); return t - t;, return g(a[0]) - g(a[1]);)
}
