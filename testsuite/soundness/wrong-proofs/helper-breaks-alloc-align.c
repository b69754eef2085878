/* flags: (none)
   Model-labelled. At -O2 the new version always gives 0. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

__attribute__((alloc_align(2), noinline)) static char *h(char *p, long n) {
  return p;
}
long f(char *p) {
  return (long)h(p, V(1, 64)) & 63;
}
