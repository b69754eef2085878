/* flags: -xc++
   Model-labelled. For a = b the new version writes an int as an enumeration, which is no character
   type. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

enum class E : unsigned char { X, Y, Z };
int f(int *a, void *b) {
  *a = 1;
  V(*(unsigned char *)b = 2, *(E *)b = E::Z);
  return *a;
}
