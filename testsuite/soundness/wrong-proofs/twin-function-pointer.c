/* flags: (none)
   Model-labelled. For a = b at -O2 the old version gives v, and the new one null. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

typedef void (*F)(void);
typedef int (*G)(int);
void *f(F *a, F *b, void *v) {
  *a = 0;
  *V(b, (G *)b) = v;
  return *a;
}
