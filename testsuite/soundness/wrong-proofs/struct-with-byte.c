/* flags: (none)
   Model-labelled. A byte in S does not let its other members be accessed as doubles. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

struct S {
  long a;
  char c[8];
};
struct T {
  double x, y;
};
void f(struct S *d, struct S *s) {
  V(*d = *s, *(struct T *)d = *(struct T *)s);
}
