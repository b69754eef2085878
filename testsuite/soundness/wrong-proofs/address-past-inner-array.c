/* flags: (none)
   Model-labelled. For i = 2 at -O2 the old version gives 2, and the new one 1. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

struct S {
  int a[2];
  int b;
};
static int *at(struct S *p, unsigned i) {
  return V((int *)p + i, &p->a[i]);
}
int f(struct S *p, unsigned i) {
  if (i > 2)
    return 0;
  p->b = 1;
  *at(p, i) = 2;
  return p->b;
}
