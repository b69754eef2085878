/* { dg-options "-O2" } */
#include "after.h"

typedef int quad __attribute__((vector_size(16)));
struct __attribute__((scalar_storage_order("big-endian"))) wire { unsigned short port; };
struct inner { int count; };
struct outer { int total; struct inner part; };
static const char *const names[] = {"zero", "one"};
void use(void *);

int global;

/* { dg-verdict doubled proved } */
double doubled(double x) { double two = 2; return EITHER(x * two, x + x); }
/* { dg-verdict by_a_third miscompiled } */
double by_a_third(int n) { double x = n; return EITHER(x / 3, x * (1.0 / 3)); }
/* { dg-verdict folded proved } */
long double folded(void) { long double x = 0.1L; return EITHER(x * x, 0.1L * 0.1L); }
/* { dg-verdict ignores_nan "miscompiled|unknown" } */
int ignores_nan(float x) { return EITHER(x == x, 1); }

/* { dg-verdict lanes proved } */
int lanes(quad a, quad b) { quad sum = a ^ b; return EITHER(sum[2], a[2] ^ b[2]); }
/* { dg-verdict wrong_lane miscompiled } */
int wrong_lane(quad a) { quad turned = __builtin_shuffle(a, (quad){1, 2, 3, 4}); return EITHER(turned[3], a[3]); }

/* { dg-verdict big_endian proved } */
int big_endian(struct wire *p) { unsigned char *b = (unsigned char *)p; return EITHER(p->port, b[0] * 256 + b[1]); }
/* { dg-verdict little_endian miscompiled } */
int little_endian(struct wire *p) { unsigned char *b = (unsigned char *)p; return EITHER(p->port, b[1] * 256 + b[0]); }

/* { dg-verdict other_path proved } */
int other_path(struct outer *p, struct inner *q) { p->total = 1; q->count = 2; return EITHER(p->total, 1); }
/* { dg-verdict same_path "miscompiled|unknown" } */
int same_path(struct outer *p, struct inner *q) { p->part.count = 1; q->count = 2; return EITHER(p->part.count, 1); }
/* { dg-verdict neighbours miscompiled } */
int neighbours(int *p, int *q) { p[0] = 1; q[1] = 2; return EITHER(p[0], 1); }

/* { dg-verdict not_ours proved } */
int not_ours(int *p) { int a; use(&a); a = 4; *p = 5; return EITHER(a, 4); }
/* { dg-verdict may_be_ours "miscompiled|unknown" } */
int may_be_ours(int **p) { int a; use(&a); a = 4; **p = 5; return EITHER(a, 4); }

/* { dg-verdict pointer_table proved } */
const char *pointer_table(void) { int i = 1; return EITHER(names[i], "one"); }
/* { dg-verdict wrong_entry miscompiled } */
const char *wrong_entry(void) { int i = 0; return EITHER(names[i], "one"); }

/* { dg-verdict known_length proved ccp } */
unsigned long known_length(void) { const char *s = "four"; return __builtin_strlen(s); }
/* { dg-verdict wrong_length miscompiled } */
unsigned long wrong_length(void) { const char *s = "four"; return EITHER(__builtin_strlen(s), 5); }

/* { dg-verdict over_malloc proved } */
void *over_malloc(long *p, long *out) { *p = 1; void *q = __builtin_malloc(8); *out = EITHER(*p, 1); return q; }
/* { dg-verdict errno_over_malloc "miscompiled|unknown" } */
void *errno_over_malloc(int *p, long *out) { *p = 1; void *q = __builtin_malloc(8); *out = EITHER(*p, 1); return q; }

/* { dg-verdict same_asm proved } */
int same_asm(int x) { int y; global = 1; asm volatile("" : "=r"(y) : "0"(x)); return y + EITHER(global, 1); }
/* { dg-verdict memory_clobber "miscompiled|unknown" } */
int memory_clobber(void) { global = 1; asm volatile("" ::: "memory"); return EITHER(global, 1); }

/* { dg-verdict spins miscompiled } */
int spins(int x) { while (AFTER && x == 1) continue; return x; }

static int clamp(int *p, int most) { if (*p > most) *p = most; return *p; }
/* { dg-verdict inlined proved einline } */
int inlined(int x) { int y = x; return clamp(&y, 9) + y; }

static __attribute__((noinline)) void set(int *p) { *p = 7; }
/* { dg-verdict uses_callee proved } */
int uses_callee(int *p) { set(p); return EITHER(*p, 7); }
/* { dg-verdict misreads_callee miscompiled } */
int misreads_callee(void) { int a = 0; set(&a); return EITHER(a, 0); }

/* Stores that no one can see are no fault to remove. */

/* { dg-verdict dead_block "proved|unknown" } */
void dead_block(int x) { int *p = __builtin_alloca(4); if (!AFTER) *p = x; }
/* { dg-verdict before_free "proved|unknown" } */
void before_free(int *p) { if (!AFTER) *p = 1; __builtin_free(p); }

/* { dg-verdict recursive "proved|unknown" tailr } */
unsigned recursive(unsigned n) { return n ? n + recursive(n - 1) : 0; }

static int through_volatile(int x) { volatile int u = x; return u; }
/* { dg-verdict copied_volatile proved einline } */
int copied_volatile(int x) { return through_volatile(x); }

static inline __attribute__((always_inline)) void *here(void) { label: return &&label; }
/* { dg-verdict copied_label "proved|unknown" einline } */
void *copied_label(void) { return here(); }

/* A callee's parameter can point to its caller's local, though the caller's own cannot.
   { dg-verdict lends_local "miscompiled|introduces-ub" } */
static __attribute__((noinline)) long fetch(long *p) { return *p; }
long lends_local(void) { long a = 1; if (!AFTER) a = 2; return fetch(&a); }

/* { dg-verdict only_lent proved } */
int only_lent(char **p, const char *s) { char b[8]; __builtin_strcpy(b, s); char *q = *p; b[0] = 1; *q = 2; return EITHER(b[0], 1); }
/* { dg-verdict lent_and_returned "miscompiled|unknown" } */
int lent_and_returned(const char *s) { char b[8], *q = __builtin_strcpy(b, s); b[0] = 1; *q = 2; return EITHER(b[0], 1); }

/* { dg-verdict undone_product proved widening_mul } */
int undone_product(unsigned long size, unsigned long count) { return size && size * count / size != count; }
/* { dg-verdict other_factor miscompiled } */
int other_factor(unsigned x, unsigned y, unsigned z)
{
  return x && EITHER(x * y / x != z, __builtin_mul_overflow_p(x, y, 0u));
}

/* Values are aligned on each way to a join.
   { dg-verdict equal_on_one_way proved }
   { dg-verdict unequal_on_one_way miscompiled } */
#define JOINED(test) unsigned zero = EITHER(x, 0), z = y; if (test) global = 1, z = zero; return z * y;
unsigned equal_on_one_way(unsigned x, unsigned y) { JOINED(x == 0) }
unsigned unequal_on_one_way(unsigned x, unsigned y) { JOINED(x <= 1) }
