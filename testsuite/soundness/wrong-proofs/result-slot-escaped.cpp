/* flags: -xc++
   Model-labelled. In the new version, g can change its own result through gp. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

struct S {
  long a, b, c;
};
S g();
S *gp;
long f() {
  V(S s; gp = &s; s = g();, S s = (gp = &s, g());) gp = 0;
  return s.a;
}
