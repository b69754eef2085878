/* flags: (none)
   Model-labelled. The linker may merge the two literals. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

static int eq(const char *p, const char *q) {
  return p == q;
}
int f(void) {
  return V(eq("hello world" + 6, "world"), 0);
}
