/* flags: (none)
   Model-labelled. For a = b at -O2 the old version gives 2, and the new one 1. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

struct A {
  int x;
};
struct B {
  int x;
};
int f(struct A *a, struct A *b) {
  a->x = 1;
  V(b, ((struct B *)b))->x = 2;
  return a->x;
}
