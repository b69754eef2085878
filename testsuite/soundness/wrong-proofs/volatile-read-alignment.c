/* flags: (none)
   Model-labelled. The new read is movdqa, which faults on a misaligned p. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

typedef int A __attribute__((vector_size(16)));
typedef int U __attribute__((vector_size(16), aligned(1)));
A f(void *p) {
  return *(volatile V(U, A) *)p;
}
