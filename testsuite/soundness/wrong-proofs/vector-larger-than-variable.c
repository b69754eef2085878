/* flags: (none)
   Model-labelled. With p == &g, at -O2 the old version gives 2 and the new one 1. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

typedef int v4 __attribute__((vector_size(16), aligned(4)));
int g;
int f(int *p) {
  g = 1;
  V(*p, (*(v4 *)p)[0]) = 2;
  return g;
}
