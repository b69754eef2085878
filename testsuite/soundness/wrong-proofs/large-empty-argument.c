/* flags: (none)
   Model-labelled. An empty struct takes no room on the stack, so g finds *p elsewhere. */
struct empty { long : 64; long : 64; long : 64; };
struct full { long a[3]; };
void g();
#ifndef NEW
void f(struct full *p) { struct empty s; g(s, *p); }
#else
void f(struct full *p) { struct full s; g(s, *p); }
#endif
