/* flags: (none)
   Model-labelled. For u = v at -O2 the old version gives the bits of 2.0f, and the new one 1. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

union U {
  int i;
  float x;
};
int f(union U *u, union U *v) {
  V(u->i = 1; v->x = 2; return u->i;, int *q = &u->i; float *p = &v->x; *q = 1; *p = 2; return *q;)
}
