/* flags: (none)
   Model-labelled. Only the old version moves the list. */
#include <stdarg.h>
struct empty { long : 64; long : 64; long : 64; };
struct full { long a[3]; };
#ifndef NEW
void f(va_list list) { va_arg(list, struct full); }
#else
void f(va_list list) { va_arg(list, struct empty); }
#endif
