/* flags: -mavx2
   Model-labelled. The indices are addresses, so the old version is defined. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

typedef long long A __attribute__((vector_size(16)));
long f(A a, int c) {
  if (!c)
    return 0;
  A r = __builtin_ia32_gatherdiv2di(a, 0, a, (A){-1, -1}, 1);
  return r[V(0, 1)];
}
