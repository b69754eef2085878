/* flags: -O2
   GCC knows that the flag of a compare-and-exchange is 0 or 1. */
_Atomic unsigned shared;
void f(void) { for (int i = 0; i < 1000; i++) shared *= 3; }
