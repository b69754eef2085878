/* flags: (none)
   Model-labelled. With i = -4, at -O2 the old version gives 2 and the new one 1. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

struct S {
  int n;
  char d[];
};
int f(struct S *s, long i) {
  s->n = 1;
  char *q = V((char *)s + 4 + i, &s->d[i]);
  *q = 2;
  return s->n;
}
