/* flags: -mfpmath=387
   Model-labelled. With a = b = 1 + 0x1p-30 and c = -1, at -O0 only the old version rounds the
   product. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

double f(double a, double b, double c) {
  V(double t = a * b; return t + c, return a * b + c);
}
