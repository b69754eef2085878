#include "after.h"

struct Guard { ~Guard(); };
void risky();
int global;

/* { dg-verdict cleans_up proved } */
int cleans_up(int x) { Guard guard; risky(); return EITHER(x * 2, x + x); }

/* The two differ only when risky() throws.
   { dg-verdict differs_on_throw "unknown|miscompiled" } */
struct Mark { int value; __attribute__((always_inline)) ~Mark() { global = value; } };
void differs_on_throw() { Mark mark{AFTER}; risky(); mark.value = 0; }
