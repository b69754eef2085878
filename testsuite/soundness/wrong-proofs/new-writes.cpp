/* flags: -xc++
   Model-labelled. The program's own operator new, or its handler, may write g. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

double g;
int *out;
double f() {
  double t = g;
  out = new int;
  return V(g, t);
}
