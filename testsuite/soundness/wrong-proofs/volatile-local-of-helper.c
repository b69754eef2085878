/* flags: (none)
   Model-labelled. The new version writes to a local of a helper that has returned. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

static void h(volatile int **o, int v) {
  volatile int x = v;
  *o = &x;
}
int f(int v) {
  volatile int *p;
  h(&p, v);
  V(, *(int *)p = 1);
  return 0;
}
