/* Functions whose proofs rest on different rules outside the kernel. */
void outside(unsigned);

unsigned sum(unsigned n) { return n == 0 ? 0 : n + sum(n - 1); }
int signed_sum(int n) { return n == 0 ? 0 : n + signed_sum(n - 1); }
int times(int a, int n) { return n == 0 ? 0 : a + times(a, n - 1); }
int array_sum(const int *a, int n) { return n <= 0 ? 0 : a[0] + array_sum(a + 1, n - 1); }

static unsigned twice(unsigned x) { return 2 * x; }
unsigned pasted(unsigned x) { return twice(x) + 1; }

void jumps(unsigned x) { outside(x + 1); }

void digits(unsigned n) {
  if (n >= 10)
    digits(n / 10);
  outside(n);
}
