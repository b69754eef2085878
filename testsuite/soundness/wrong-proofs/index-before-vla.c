/* flags: (none)
   Model-labelled. With i = -1, at -O2 the old version gives 2 and the new one 1. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

int f(int *p, long i, int n) {
  if (n < 1)
    return 0;
  p[-1] = 1;
  V(p[i], (*(int(*)[n])p)[i]) = 2;
  return p[-1];
}
