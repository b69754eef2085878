/* A call that GCC makes to carry out an operation goes to the function of that name, however its
   address is formed. The directives are those of depth.c.
   { dg-levels -O2 "-O2 -fPIC" "-O2 -fPIC -fno-plt" "-O2 -fno-pic -fno-plt" "-O0 -fPIC -fno-plt" "-O2 -fno-pic -mcmodel=large" "-O2 -fPIC -mcmodel=large" "-O2 -fPIC -fno-plt -mcmodel=large" "-O2 -mforce-indirect-call" } */
#define MAX_DEPTH(k) __attribute__((equivcheck_max_depth(k)))
void outside(void);

__attribute__((noipa)) static int deep(void) { outside(); return 0; }
__attribute__((noipa)) __int128 __divti3(__int128 a, __int128 b) { deep(); return a; }

/* { dg-depth four fits } { dg-depth three "cannot prove|can hold more" } */
MAX_DEPTH(4) __int128 four(__int128 a, __int128 b) { return a / b + 1; }
MAX_DEPTH(3) __int128 three(__int128 a, __int128 b) { return a / b + 1; }

/* One that the file does not define is one frame. */
/* { dg-depth elsewhere fits } */
MAX_DEPTH(2) __int128 elsewhere(__int128 a, __int128 b) { return a % b + 1; }
