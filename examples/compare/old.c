/* Two recursive functions. new.c has them as loops, and docs/compare.md compares the two. */
int total(const int *a, int n) { return n <= 0 ? 0 : total(a, n - 1) + a[n - 1]; }

unsigned count(unsigned n, unsigned step) { return n == 0 ? 0 : (step & 1) + count(n - 1, step); }
