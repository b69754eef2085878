/* flags: -O2
   The file defines a builtin, and GCC inlines that definition. */
int ffs(int x) { __asm__ volatile("" : : "r"(x)); return 7; }
int f(int x) { return ffs(x) + 1; }
