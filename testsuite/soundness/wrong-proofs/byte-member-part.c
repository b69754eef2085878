/* flags: (none)
   Model-labelled. With p == q + 2, GCC takes the two members to be apart. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

struct S {
  _Complex char a, b;
};
int f(void *p, void *q) {
  V(((char *)p)[0], __real__((struct S *)p)->a) = 1;
  V(((char *)q)[2], __real__((struct S *)q)->b) = 2;
  return V(((char *)p)[0], __real__((struct S *)p)->a);
}
