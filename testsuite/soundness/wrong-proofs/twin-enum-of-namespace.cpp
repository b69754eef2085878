/* flags: -xc++
   Model-labelled. For a = b at -O2 the old version gives 1, and the new one 0. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

namespace n {
enum E : int { X, Y };
}
namespace m {
enum E : int { X, Y };
}
int f(n::E *a, n::E *b) {
  *a = n::X;
  V(*b = n::Y, *(m::E *)b = m::Y);
  return *a;
}
