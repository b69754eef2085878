/* flags: -xc++
   Model-labelled. The program's own operator delete may read g. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

int g;
void f(int *p) {
  V(g = 1, 0);
  delete p;
  g = 2;
}
