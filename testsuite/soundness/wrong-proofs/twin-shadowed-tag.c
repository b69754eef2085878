/* flags: (none)
   Model-labelled. For a = b at -O2 the old version gives 2, and the new one 1. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

int f(void *a, void *b) {
  struct A {
    int x;
  } *p = a;
  p->x = 1;
  {
    V(
        , struct A { int x; };)
    ((struct A *)b)
        ->x = 2;
  }
  return p->x;
}
