/* flags: (none)
   expected: none
   input: s = NULL, on which wcslen is undefined too */
#ifndef NEW
#include <stdlib.h>
#include <string.h>
#include <wchar.h>
   int f(wchar_t*s){return wcslen(s)==0;}
#else
#include <stdlib.h>
#include <string.h>
#include <wchar.h>
   int f(wchar_t*s){return !*s;}
#endif
