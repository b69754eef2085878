/* An offset that wraps around can reach any slot of a table. The directives are those of depth.c.
   { dg-levels -O0 -O1 -O2 } */
#define MAX_DEPTH(k) __attribute__((equivcheck_max_depth(k)))
void outside(void);
typedef void (*Handler)(void);

__attribute__((noipa)) static void leaf(void) {}
__attribute__((noipa)) static void deep(void) { outside(); outside(); __asm__(""); }
static const struct { Handler a, b, c; } rows[2] = {{leaf, deep, deep}, {leaf, deep, deep}};
static const Handler flat[10] = {leaf, deep, deep, deep, deep, deep, deep, deep, deep, leaf};
#define AT(offset) (*(const Handler *)((const char *)rows + (offset)))

/* For i = 0xaaaaaaaaaaaaaaab, i * 24 is 8. */
/* { dg-depth product "cannot prove|can hold more" } */
MAX_DEPTH(2) int product(unsigned long i) { AT(i * 24)(); return 0; }
/* { dg-depth sum "cannot prove|can hold more" } */
MAX_DEPTH(2) int sum(unsigned long i, unsigned long j) { AT((i >> 5) * 24 + (j >> 5) * 48)(); return 0; }
/* { dg-depth subscript "cannot prove|can hold more" } */
MAX_DEPTH(2) int subscript(unsigned long i) { flat[i * 9](); return 0; }

/* These cannot wrap around. */
/* { dg-depth narrow fits } { dg-depth in_bounds fits } { dg-depth masked fits -O2 } */
MAX_DEPTH(2) int narrow(unsigned i) { AT(i * 24ul)(); return 0; }
MAX_DEPTH(2) int in_bounds(unsigned long i) { rows[i].a(); return 0; }
MAX_DEPTH(2) int masked(unsigned long i) { AT((i & 255) * 24)(); return 0; }
