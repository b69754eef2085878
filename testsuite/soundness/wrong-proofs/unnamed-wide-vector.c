/* flags: -mavx
   Model-labelled. The old version passes a on the stack, and the new one in a register. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

typedef float A __attribute__((vector_size(32)));
typedef void O(int, ...);
typedef void N(int, A, ...);
void f(void *g, A a) {
  ((V(O, N) *)g)(1, a);
}
