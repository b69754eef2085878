/* flags: -x c++
   Model-labelled. With c = 1, old gives 2 and new 9. GCC 11 marks a destructor like the end of a scope. */
#include <new>
struct S { int a; };
#ifndef NEW
#define RESULT p->a
#else
#define RESULT 9
#endif
int f(int c) {
  S s{1};
  S *p = &s;
  if (!c)
    return 0;
#if __GNUC__ >= 12
  s.~S();
#endif
  new (p) S{2};
  return RESULT;
}
