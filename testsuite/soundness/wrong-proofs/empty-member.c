/* flags: (none)
   Model-labelled. With i = 0, at -O2 the old version gives 2 and the new one 1. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

struct S {
  int k;
  char m[0];
  int n;
  int z;
};
int f(struct S *s, long i) {
  if (i < 0 || i > 3)
    return 0;
  s->n = 1;
  V(*((char *)s + 4 + i), s->m[i]) = 2;
  return s->n;
}
