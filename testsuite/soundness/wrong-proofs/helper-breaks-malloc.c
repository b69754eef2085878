/* flags: (none)
   Model-labelled. At -O2 the old version gives 2, and the new one 1. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

void *malloc(unsigned long);
__attribute__((malloc, noinline)) static int *h(int *p) {
  return V(0, p);
}
int f(int *p) {
  int *q = h(p);
  *p = 1;
  *V(p, q) = 2;
  return *p;
}
