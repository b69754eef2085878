/* flags: -fno-strict-overflow
   Model-labelled. For a null p the old version gives 4, and the new one null. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

struct S {
  int a, b;
};
int *f(struct S *p) {
  V(, if (!p) return 0;) return &p->b;
}
