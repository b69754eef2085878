/* flags: -xc++ -std=c++17
   Model-labelled. If re makes a B in place of the A, at -O2 the new version still calls A::v. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

#include <new>
struct A {
  virtual int v();
};
struct B : A {
  int v() override;
};
void re(A *);
int f() {
  A a;
  re(&a);
  A *p = &a;
  return V(std::launder(p), p)->v();
}
