/* What the tail-call passes make of recursive functions. */
struct node {
  struct node *left, *right;
  int value;
};
void visit(int);
void show(char *);

/* The paper's two sums. */
/* { dg-verdict f proved tailr } */
unsigned f(unsigned n) { return n == 0 ? 0 : n + f(n - 1); }
/* { dg-verdict F proved tailr } */
unsigned F(unsigned n, unsigned i, unsigned a) { return i > n ? a : F(n, i + 1, a + i); }

/* { dg-verdict factorial proved tailr } */
unsigned long factorial(unsigned long n) { return n < 2 ? 1 : n * factorial(n - 1); }
/* { dg-verdict both proved tailr } */
unsigned both(unsigned n, unsigned k) { return n == 0 ? 1 : (n + both(n - 1, k)) * k; }
/* { dg-verdict alternating proved tailr } */
unsigned alternating(unsigned n) { return n == 0 ? 1 : n - alternating(n - 1); }
/* { dg-verdict power proved tailr } */
unsigned power(unsigned b, unsigned e) {
  return e == 0 ? 1 : e & 1 ? b * power(b, e - 1) : power(b * b, e / 2);
}

/* One call stays. */
/* { dg-verdict walk proved tailr } */
void walk(struct node *p) {
  if (!p)
    return;
  walk(p->left);
  visit(p->value);
  walk(p->right);
}
/* { dg-verdict ackermann proved tailr } */
unsigned ackermann(unsigned m, unsigned n) {
  return m == 0 ? n + 1 : n == 0 ? ackermann(m - 1, 1) : ackermann(m - 1, ackermann(m, n - 1));
}

/* The local is dead by the time of the call. */
/* { dg-verdict scoped proved tailr } */
void scoped(unsigned n) {
  if (n == 0)
    return;
  {
    char text[2] = {(char)n, 0};
    show(text);
  }
  scoped(n - 1);
}

/* { dg-verdict is_even proved tailc } */
/* { dg-verdict is_odd proved tailc } */
int is_odd(unsigned n);
__attribute__((noinline)) int is_even(unsigned n) { return n == 0 ? 1 : is_odd(n - 1); }
__attribute__((noinline)) int is_odd(unsigned n) { return n == 0 ? 0 : is_even(n - 1); }

/* Signed accumulators that never pass the result. */
/* { dg-verdict signed_sum proved tailr } */
int signed_sum(int n) { return n == 0 ? 0 : n + signed_sum(n - 1); }
/* { dg-verdict signed_factorial proved tailr } */
int signed_factorial(int n) { return n < 2 ? 1 : n * signed_factorial(n - 1); }
/* { dg-verdict fibonacci proved tailr } */
int fibonacci(int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }

/* One addend or factor, of either sign, over and over. */
/* { dg-verdict times proved tailr } */
/* { dg-verdict signed_power proved tailr } */
int times(int a, int n) { return n == 0 ? 0 : a + times(a, n - 1); }
int signed_power(int a, int n) { return n == 0 ? 1 : a * signed_power(a, n - 1); }
/* { dg-verdict times_from "introduces-ub signed overflow" tailr } */
int times_from(int a, int n) { return n == 0 ? -a : a + times_from(a, n - 1); }
/* { dg-verdict power_of_nothing "introduces-ub signed overflow" tailr } */
int power_of_nothing(int a, int n) { return n == 0 ? 0 : a * power_of_nothing(a, n - 1); }
/* { dg-verdict changing "introduces-ub signed overflow" tailr } */
int changing(int a, int b, int n) { return n == 0 ? 0 : a + changing(n == 2 ? b : a, b, n - 1); }

/* Near misses: an addend, or the last result, may be negative; the recursion may not end. */
/* { dg-verdict array_sum "introduces-ub signed overflow" tailr } */
int array_sum(const int *a, int n) { return n <= 0 ? 0 : a[0] + array_sum(a + 1, n - 1); }
/* { dg-verdict offset_sum "introduces-ub signed overflow" tailr } */
int offset_sum(int n, int step, int last) {
  return n <= 0 || step < 0 ? last : step + offset_sum(n - 1, step, last);
}
/* { dg-verdict length "partial new-ub" tailr } */
int length(struct node *p) { return p ? 1 + length(p->left) : 0; }

/* The paper's stack_size(), seen by the function itself and by a callee. */
/* { dg-verdict own_depth "unknown .*__builtin_frame_address at line" tailr } */
unsigned long own_depth(unsigned n) {
  return n == 0 ? (unsigned long)__builtin_frame_address(0) : own_depth(n - 1);
}
__attribute__((noipa)) unsigned long where(void) { return (unsigned long)__builtin_return_address(0); }
/* { dg-verdict callee_depth "unknown .*__builtin_return_address at line" tailr } */
unsigned long callee_depth(unsigned n) { return n == 0 ? where() : n + callee_depth(n - 1); }
/* { dg-verdict jumps_to_it "unknown .*can see it" tailc } */
unsigned long jumps_to_it(void) { return where(); }
static unsigned long in_between(void) { return where() + 1; }
/* { dg-verdict inlines_it "unknown .*can see it" einline } */
unsigned long inlines_it(void) { return in_between() * 3; }
/* The jump comes after the look. */
/* { dg-verdict looks_first proved tailc } */
void looks_first(void) { show(__builtin_return_address(0)); }
