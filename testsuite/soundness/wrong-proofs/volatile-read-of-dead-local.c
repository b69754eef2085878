/* flags: (none)
   Model-labelled. The new version reads x after its lifetime. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

int f(void) {
  volatile int *p;
  int r = 0;
  {
    int x = 1;
    p = &x;
    V(r = *p;, )
  }
  V(, r = *p;) return r;
}
