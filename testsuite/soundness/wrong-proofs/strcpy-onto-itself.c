/* flags: (none)
   Model-labelled. With d == s, AddressSanitizer stops the new version. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

void f(char *d, char *s) {
  if (d == s)
    V(__builtin_memmove(d, s, __builtin_strlen(s) + 1), __builtin_strcpy(d, s));
}
