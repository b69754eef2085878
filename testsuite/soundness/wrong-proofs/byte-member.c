/* flags: (none)
   Model-labelled. With p == q, at -O2 the old version gives 2 and the new one 1. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

struct A {
  char a;
  int x;
};
struct B {
  char b;
  long y;
};
int f(void *p, void *q) {
  V(*(char *)p, ((struct A *)p)->a) = 1;
  V(*(char *)q, ((struct B *)q)->b) = 2;
  return V(*(char *)p, ((struct A *)p)->a);
}
