/* flags: (none)
   Model-labelled. If another file defines h, the new version still calls this one. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

__attribute__((weak)) int h(void) {
  return 1;
}
static int k(void) __attribute__((alias("h")));
int f(void) {
  return V(h(), k());
}
