/* flags: -xc++
   Model-labelled. The new closure refers to a dead parameter, which lies where the old closure
   does. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

static auto mk(int x) {
  return V([x], [&x]) {
    return x;
  };
}
int f(int x) {
  return mk(x)();
}
