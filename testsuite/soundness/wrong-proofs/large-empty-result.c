/* flags: (none)
   Model-labelled. An empty result has no hidden pointer, so x is in another register. */
struct empty { long : 64; long : 64; long : 64; };
struct full { long a[3]; };
#ifndef NEW
struct empty g(int);
#else
struct full g(int);
#endif
void f(int x) { g(x); }
