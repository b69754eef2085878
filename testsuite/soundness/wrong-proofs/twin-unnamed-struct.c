/* flags: (none)
   Model-labelled. For a = b at -O2 the old version gives 2, and the new one 1. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

typedef struct {
  int x;
} A;
typedef struct {
  int x;
} B;
int f(A *a, A *b) {
  a->x = 1;
  V(b, ((B *)b))->x = 2;
  return a->x;
}
