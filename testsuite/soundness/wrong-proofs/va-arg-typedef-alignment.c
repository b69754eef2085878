/* flags: (none)
   Model-labelled. Only the new version aligns the list to 16 bytes. */
#include <stdarg.h>
#ifndef NEW
struct s { long a[4]; };
#else
struct __attribute__((aligned(16))) s { long a[4]; };
#endif
typedef struct s __attribute__((aligned(8))) t;
void f(va_list list) { va_arg(list, t); }
