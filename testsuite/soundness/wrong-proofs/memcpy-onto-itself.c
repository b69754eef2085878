/* flags: (none)
   Model-labelled. C forbids a memcpy whose ranges are the same. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

void f(char *d, char *s, unsigned long n) {
  if (d == s)
    V(__builtin_memmove, __builtin_memcpy)(d, s, n);
}
