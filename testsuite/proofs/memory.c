/* { dg-options "-O2" } */
#include "after.h"

struct pair { int first, second; };
struct flags { unsigned low : 3; int high : 9; };
typedef int __attribute__((may_alias)) any;
void use(void *);
int global, other;
static const int squares[] = {0, 1, 4, 9};

/* { dg-verdict forwarded proved } */
int forwarded(struct pair *p, int x) { p->first = x; p->second = 7; return EITHER(p->first, x); }
/* { dg-verdict may_alias "unknown|miscompiled" } */
int may_alias(int *p, int *q) { *p = 1; *q = 2; return EITHER(*p, 1); }
/* { dg-verdict other_type proved } */
int other_type(int *p, short *q) { *p = 1; *q = 2; return EITHER(*p, 1); }
/* { dg-verdict char_aliases "unknown|miscompiled" } */
int char_aliases(int *p, char *q) { *p = 1; *q = 2; return EITHER(*p, 1); }
/* { dg-verdict other_field proved } */
int other_field(struct pair *p, struct pair *q) { p->first = 1; q->second = 2; return EITHER(p->first, 1); }
/* { dg-verdict stricter_read "partial|unknown" } */
int stricter_read(int *p, short *q)
{
  *q = 2;
  return EITHER(*(any *)p, *p);
}
/* { dg-verdict stricter_write "partial|unknown" } */
int stricter_write(int *p, short *q)
{
  int seen = *q;
  if (AFTER) *p = 1; else *(any *)p = 1;
  return seen;
}

/* { dg-verdict overwritten proved } */
void overwritten(int *p, int x) { if (!AFTER) *p = 1; global = 3; *p = x; }
/* { dg-verdict half_overwritten miscompiled } */
void half_overwritten(int *p) { if (!AFTER) *p = -1; *(char *)p = 0; }
/* { dg-verdict wrong_global miscompiled } */
void wrong_global(int x) { if (AFTER) other = x; else global = x; }

/* { dg-verdict unseen_local proved } */
int unseen_local(int *p) { int a[2]; a[1] = 4; *p = 5; use(p); return EITHER(a[1], 4); }
/* { dg-verdict escaped_local "unknown|miscompiled" } */
int escaped_local(void) { int a[2]; a[1] = 4; use(a); return EITHER(a[1], 4); }
/* { dg-verdict stored_address "unknown|miscompiled" } */
int stored_address(int **p) { int a = 4; *p = &a; **p = 5; return EITHER(a, 4); }

/* { dg-verdict hoisted_load "introduces-ub null" } */
int hoisted_load(int *p) { int early = AFTER ? *p : 0; return p ? EITHER(*p, early) : 0; }
/* { dg-verdict reads_more "partial|introduces-ub" } */
int reads_more(char *p) { char unused = AFTER ? p[1] : 0; return p[0]; }
/* { dg-verdict past_the_end introduces-ub } */
int past_the_end(unsigned i) { int unused = AFTER && i <= 4 ? squares[i] : 0; return 0; }
/* { dg-verdict constant_data proved } */
int constant_data(unsigned i) { return i < 4 ? EITHER(squares[i], i * i) : 0; }
/* { dg-verdict wrong_data miscompiled } */
int wrong_data(unsigned i) { return i < 4 ? EITHER(squares[i], i + i) : 0; }

/* { dg-verdict by_fields proved esra } */
void by_fields(struct pair *to, const struct pair *from)
{
  struct pair copy = *from;
  copy.first++;
  copy.second--;
  *to = copy;
}
/* { dg-verdict lost_field miscompiled } */
void lost_field(struct pair *to, const struct pair *from)
{
  if (AFTER) to->first = from->first; else *to = *from;
}

/* { dg-verdict bit_field proved } */
int bit_field(struct flags *p, int x) { p->high = x; p->low = 1; return EITHER(p->high, (x << 23) >> 23); }
/* { dg-verdict bit_field_sign miscompiled } */
int bit_field_sign(struct flags *p, int x) { p->high = x; return EITHER(p->high, x & 511); }

/* { dg-verdict cleared proved } */
char cleared(char *p, unsigned long n) { __builtin_memset(p, 7, n); return n > 3 ? EITHER(p[3], 7) : 0; }
/* { dg-verdict not_cleared miscompiled } */
char not_cleared(char *p, unsigned long n) { __builtin_memset(p, 7, n); return n > 2 ? EITHER(p[3], 7) : 0; }

/* { dg-verdict stores_back "partial new-ub" } */
int stores_back(int *p, int x) { int old = *p; if (x) *p = 1; else if (AFTER) *p = old; return old; }
/* { dg-verdict stores_again proved } */
void stores_again(int *p, int x) { *p = 2; if (x) *p = 1; else if (AFTER) *p = 2; }
/* { dg-verdict clears_restricted proved } */
int clears_restricted(int *restrict p, char *restrict q, unsigned n) { *p = 1; __builtin_memset(q, 0, n); return EITHER(*p, 1); }
/* { dg-verdict clears_unrestricted miscompiled } */
int clears_unrestricted(char *p, char *q, unsigned n) { *p = 1; __builtin_memset(q, 0, n); return EITHER(*p, 1); }

union word { unsigned whole; unsigned char bytes[4]; };
struct padded { char tag; int value; };
/* { dg-verdict punned proved } */
int punned(union word *p, unsigned x) { p->whole = x; return EITHER(p->bytes[1], x >> 8 & 255); }
/* { dg-verdict wrong_byte miscompiled } */
int wrong_byte(union word *p, unsigned x) { p->whole = x; return EITHER(p->bytes[1], x >> 16 & 255); }
/* { dg-verdict unset_padding proved } */
void unset_padding(struct padded *p) { struct padded s; if (AFTER) ((char *)&s)[1] = 7; s.tag = 1; s.value = 2; *p = s; }
/* { dg-verdict cleared_padding unknown } */
void cleared_padding(struct padded *p) { struct padded s; if (!AFTER) __builtin_memset(&s, 0, 8); s.tag = 1; s.value = 2; *p = s; }
/* { dg-verdict within_lifetime proved } */
int within_lifetime(int x) { int *p, y; { int a = x; p = &a; y = EITHER(a, *p); } return y; }
/* { dg-verdict after_lifetime "miscompiled|introduces-ub" } */
int after_lifetime(int x) { int *p, y; { int a = x; p = &a; y = a; } return EITHER(y, *p); }
typedef int __attribute__((aligned(1))) unaligned;
/* { dg-verdict less_aligned proved } */
int less_aligned(void *p) { return EITHER(*(int *)p, *(unaligned *)p); }
/* { dg-verdict more_aligned "partial|introduces-ub" } */
int more_aligned(void *p) { return EITHER(*(unaligned *)p, *(int *)p); }
