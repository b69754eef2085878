/* Each directive gives what becomes of the attribute below it: `fits`, or a pattern for the error and
   its notes. Levels may follow; otherwise it holds at all of these.
   { dg-levels -O0 -O1 -O2 } */
#include <stddef.h>
#define MAX_DEPTH(k) __attribute__((equivcheck_max_depth(k)))
#define APART __attribute__((noinline))
void outside(long);
int input(void);
struct node {
  struct node *left, *right;
};

/* A function outside the file is one frame, and a builtin that needs no call is none. */
/* { dg-depth one_call fits } */
MAX_DEPTH(2) int one_call(int x) { outside(x); return x; }
/* { dg-depth no_room "can hold more.*'outside' keeps the frame of 'no_room'" } */
MAX_DEPTH(1) int no_room(int x) { outside(x); return x; }
/* { dg-depth builtin fits } */
MAX_DEPTH(1) int builtin(unsigned x) { return __builtin_clz(x); }
/* { dg-depth library "cannot prove.*'__divti3' keeps" } */
MAX_DEPTH(1) __int128 library(__int128 a, __int128 b) { return a / b + 1; }
/* { dg-depth jump fits -O2 } { dg-depth jump "tail calls are not optimized" -O0 -O1 } */
MAX_DEPTH(1) void jump(int x) { outside(x); }

/* Limits in the arguments, each with the frame that is one too few. */
static APART void print(unsigned n) { if (n >= 10) print(n / 10); outside(n); outside(0); }
/* { dg-depth digits fits } { dg-depth fewer_digits "input: n = 1000000000\n" } */
MAX_DEPTH(12) int digits(unsigned n) { print(n); return 0; }
MAX_DEPTH(11) int fewer_digits(unsigned n) { print(n); return 0; }

static APART void down(unsigned n) { if (n) down(n - 1); outside(n); outside(0); }
/* { dg-depth masked fits } { dg-depth less_masked "input: n = 63\n" } */
MAX_DEPTH(66) int masked(unsigned n) { down(n & 63); return 0; }
MAX_DEPTH(65) int less_masked(unsigned n) { down(n & 63); return 0; }

static APART void sort(size_t n) { if (n > 1) { sort(n / 2); sort(n - n / 2); } outside(n); outside(0); }
/* { dg-depth halves fits } { dg-depth few_halves "input: n = 17\n" } */
MAX_DEPTH(67) int halves(size_t n) { sort(n); return 0; }
MAX_DEPTH(7) int few_halves(size_t n) { sort(n); return 0; }

/* These stop only where two numbers are equal. */
static APART void to_90(int n) { if (n != 90) to_90(n + 1); outside(n); outside(0); }
/* { dg-depth exactly fits } { dg-depth less_exactly "can hold more" } { dg-depth past_it "input: n = 91\n" } */
MAX_DEPTH(93) int exactly(void) { to_90(0); return 0; }
MAX_DEPTH(92) int less_exactly(void) { to_90(0); return 0; }
MAX_DEPTH(93) int past_it(unsigned n) { to_90(n < 92 ? n : 0); return 0; }
static APART void meet(unsigned i, unsigned n) { if (i != n) meet(i + 1, n); outside(i); outside(0); }
/* { dg-depth gap fits } { dg-depth wider_gap "can hold more" } */
MAX_DEPTH(83) int gap(unsigned i) { meet(i, i + 80); return 0; }
MAX_DEPTH(83) int wider_gap(unsigned i) { meet(i, i + 81); return 0; }

static APART unsigned at_most_3(unsigned n) { return n > 3 ? 3 : n; }
/* { dg-depth clamped fits } { dg-depth less_clamped "input: n = 3\n" } */
MAX_DEPTH(6) int clamped(unsigned n) { down(at_most_3(n)); return 0; }
MAX_DEPTH(5) int less_clamped(unsigned n) { down(at_most_3(n)); return 0; }

/* A parser that counts its nesting, through two functions. */
static APART int list(const char **text, int depth);
static APART int item(const char **text, int depth) {
  return *(*text)++ != '(' ? 1 : depth >= 3 ? -1 : list(text, depth + 1) ^ 1;
}
static APART int list(const char **text, int depth) {
  int all = 0;
  do
    all ^= item(text, depth);
  while (**text == ',');
  return all;
}
/* { dg-depth parse fits } { dg-depth parse_less "input: .*text\\[2\\] = 40" } */
MAX_DEPTH(9) int parse(const char *text) { return list(&text, 0) + 1; }
MAX_DEPTH(8) int parse_less(const char *text) { return list(&text, 0) + 1; }

/* Each activation has a local of its own. Were they one, the second would stop the recursion. */
static APART void chain(const int *theirs) {
  volatile int mine = 9;
  if (*(const volatile int *)theirs == 9)
    return;
  mine = 10;
  chain((const int *)&mine);
  outside(0);
}
/* { dg-depth own_locals "can hold more" } */
MAX_DEPTH(4) int own_locals(void) { int first = 0; chain(&first); return 0; }

/* Depths that memory or the outside decide. */
/* { dg-depth tree "input: p = .*p->left->left = " } */
MAX_DEPTH(3) APART int tree(struct node *p) { return p ? tree(p->left) ^ input() : 0; }
/* { dg-depth nested "input\\(\\) at event 1 = 91" } */
MAX_DEPTH(3) APART void nested(void) { if (input() == '[') nested(); outside(0); outside(1); }

/* Calls through pointers. */
typedef long handler(const unsigned char *);
static handler next, stop, counts, shows;
static const struct { handler *run, *show; } good[] = {{next, shows}, {stop, shows}};
static handler *const bad[] = {counts, stop};
handler *changing[] = {stop, stop};
static long next(const unsigned char *pc) { return good[pc[1] & 1].run(pc + 1); }
static long stop(const unsigned char *pc) { return *pc; }
static long counts(const unsigned char *pc) { return 1 + bad[pc[1] & 1](pc + 1); }
static long shows(const unsigned char *pc) { return shows(pc + 1) ^ input(); }
/* { dg-depth table fits -O2 } { dg-depth table "can hold more" -O0 -O1 } */
MAX_DEPTH(1) long table(const unsigned char *pc) { return good[*pc & 1].run(pc); }
/* { dg-depth bad_table "through a pointer keeps the frame of 'counts': the caller computes" } */
MAX_DEPTH(4) long bad_table(const unsigned char *pc) { return bad[*pc & 1](pc); }
/* { dg-depth variable_table "cannot prove.*not read from a constant table" } */
MAX_DEPTH(4) long variable_table(const unsigned char *pc) { return changing[*pc & 1](pc); }
/* A table is read by offset, whatever the type says. */
struct pair { handler *run, *show; };
static const struct pair pairs[] = {{stop, shows}, {stop, shows}};
static const union { struct pair pair; handler *only; } mixed[] = {{.pair = {stop, stop}}, {.only = shows}};
/* { dg-depth by_field fits } { dg-depth displaced "can hold more" } { dg-depth by_union "can hold more" } */
MAX_DEPTH(2) long by_field(const unsigned char *pc) { const struct pair *p = pairs + (*pc & 1); return p->run(pc) + 1; }
MAX_DEPTH(2) long displaced(const unsigned char *pc) {
  return ((const struct pair *)((const char *)pairs + (*pc & 8)))->run(pc) + 1;
}
MAX_DEPTH(2) long by_union(const unsigned char *pc) { return mixed[*pc & 1].pair.run(pc) + 1; }
/* { dg-depth in_asm "cannot prove.*has an asm that makes a call" } */
MAX_DEPTH(4) void in_asm(void) { __asm__ volatile("call tree" ::: "memory"); }
static APART long apply(handler *run) { return run((const unsigned char *)"") + 1; }
/* { dg-depth known_callback fits } */
MAX_DEPTH(3) long known_callback(void) { return apply(stop) + 1; }

/* Why a call keeps its frame. */
void use(int *);
/* { dg-depth addressed "may use the caller's 'mine'" -O2 } { dg-depth addressed "can hold" -O0 -O1 } */
MAX_DEPTH(2) APART int addressed(int n) { int mine = n; use(&mine); return n ? addressed(n - 1) : 0; }

/* Functions that are inlined, cloned, split or merged away. */
/* { dg-depth inlined "can hold more" } { dg-depth inlined_fits fits } */
MAX_DEPTH(4) static int inlined(unsigned n) { down(n); return 1; }
MAX_DEPTH(6) static int inlined_fits(unsigned n) { down(n & 3); return 1; }
int host(unsigned n) { down(n); return inlined(n) + inlined_fits(n); }
/* { dg-depth always "as inlined into 'always_host'" } */
MAX_DEPTH(4) static inline __attribute__((always_inline)) void always(unsigned n) { down(n); }
void always_host(unsigned n) { always(n); }
/* { dg-depth cloned "can hold more" } */
MAX_DEPTH(4) static APART void cloned(unsigned n, unsigned k) { if (n > k) cloned(n - 1, k); outside(k); outside(n); }
void clone_host(unsigned n) { cloned(n, 3); cloned(n + 1, 3); }
/* { dg-depth merged_a "can hold more" } { dg-depth merged_b "can hold more" } */
MAX_DEPTH(4) static void merged_a(unsigned n) { down(n); }
MAX_DEPTH(4) static void merged_b(unsigned n) { down(n); }
void merge_host_a(unsigned n, int c) { if (c) down(n); else merged_a(n); outside(1); outside(2); }
void merge_host_b(unsigned n, int c) { if (c) merged_b(n); else down(n); outside(1); outside(2); }

void other_name(unsigned n);
/* { dg-depth aliased "can hold more" } */
MAX_DEPTH(4) void aliased(unsigned n) { if (n) other_name(n - 1); outside(n); outside(0); }
void other_name(unsigned n) __attribute__((alias("aliased")));

/* Code with no lowering is judged by its calls alone. */
int _setjmp(void *);
void *place[32];
/* { dg-depth unlowered fits } { dg-depth unlowered_deep "cannot prove.*followed past setjmp" } */
MAX_DEPTH(2) int unlowered(void) { return _setjmp(place) + 1; }
MAX_DEPTH(9) int unlowered_deep(int n) { return _setjmp(place) || unlowered_deep(n - 1); }
