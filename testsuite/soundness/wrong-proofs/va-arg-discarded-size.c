/* flags: (none)
   Model-labelled. The old version moves the list by 32 bytes, and the new by 64. */
#include <stdarg.h>
#ifndef NEW
struct __attribute__((aligned(32))) s { long a[4]; };
#else
struct __attribute__((aligned(32))) s { long a[8]; };
#endif
void f(va_list list) { va_arg(list, struct s); }
