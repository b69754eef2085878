/* flags: -O2
   GCC deletes a const call whose result is unused, though it may throw. */
int get() __attribute__((const));
void differs();
void f() { int a = get(), b = get(); if (a != b) differs(); }
