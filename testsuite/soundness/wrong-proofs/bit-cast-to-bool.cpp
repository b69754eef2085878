/* flags: -xc++ -std=c++20
   Model-labelled. For c = 2 the old version gives 0, and the new one a bool of 2. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

bool f(unsigned char c) {
  return V(c & 1, __builtin_bit_cast(bool, c));
}
