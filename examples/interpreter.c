/* An interpreter that needs its tail calls to be jumps. docs/stack.md goes through it. */
#include <stdio.h>

#if __has_attribute(equivcheck_max_depth)
#define MAX_DEPTH(k) __attribute__((equivcheck_max_depth(k)))
#else
#define MAX_DEPTH(k)
#endif

typedef unsigned long Step(unsigned long n, unsigned long count);
static Step halve, triple;
static Step *const steps[] = {halve, triple};

static unsigned long halve(unsigned long n, unsigned long count) {
  return steps[n / 2 % 2](n / 2, count + 1);
}

static unsigned long triple(unsigned long n, unsigned long count) {
  return n == 1 ? count : halve(3 * n + 1, count + 1);
}

MAX_DEPTH(2) unsigned long collatz(unsigned long n) { return steps[n % 2](n, 0); }

unsigned sum(unsigned n) { return n == 0 ? 0 : n + sum(n - 1); }

int main(void) { return printf("%lu %u\n", collatz(27), sum(100)) < 0; }
