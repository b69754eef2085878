/* flags: -x c++
   Model-labelled. This terminate is an ordinary function, after which old gives 1 and new 2. */
namespace my { namespace std { void terminate(); } }
#ifndef NEW
int f() { my::std::terminate(); return 1; }
#else
int f() { my::std::terminate(); return 2; }
#endif
