/* flags: (none)
   Model-labelled. With p == &g, at -O2 the old version gives 2 and the new one 1. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

int g;
int f(int *p) {
  g = 1;
  V(*p, (*(int(*)[9])p)[0]) = 2;
  return g;
}
