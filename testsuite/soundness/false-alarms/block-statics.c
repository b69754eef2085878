/* flags: (none)
   Model-labelled. The arms of an if are swapped; got miscompiled. */
#ifndef NEW
void f(int c){if(c){static int n;n++;}else{static int n;n--;}}
#else
void f(int c){if(!c){static int n;n--;}else{static int n;n++;}}
#endif
