/* flags: (none)
   Model-labelled. For a = b the new version writes a long as a long long. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

long f(long *a, long *b, long long *c) {
  *c = 0;
  *a = 1;
  *V(b, (long long *)b) = 2;
  return *a;
}
