/* { dg-options "-O2" } */
#include "after.h"
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

struct pair { long first, second; };
struct triple { long first, second, third; };
int count;

/* { dg-verdict copies_known_length proved strlen } */
size_t copies_known_length(char *to, const char *from) { size_t n = strlen(from); strcpy(to, from); return n; }
/* { dg-verdict copies_no_end miscompiled } */
void copies_no_end(char *to, const char *from) { if (AFTER) memcpy(to, from, strlen(from)); else strcpy(to, from); }
/* { dg-verdict appends proved } */
void appends(char *to, const char *from) { if (AFTER) strcpy(to + strlen(to), from); else strcat(to, from); }
/* { dg-verdict appends_late "miscompiled|introduces-ub" } */
void appends_late(char *to, const char *from) { if (AFTER) strcpy(to + strlen(to) + 1, from); else strcat(to, from); }
/* { dg-verdict ends_copy proved } */
char *ends_copy(char *to, const char *from) { size_t n = strlen(from); return EITHER(stpcpy(to, from), strcpy(to, from) + n); }
/* { dg-verdict stale_length "miscompiled|unknown" } */
size_t stale_length(char *text, char *other) { size_t n = strlen(text); *other = 0; return EITHER(strlen(text), n); }
/* { dg-verdict within_literal proved } */
size_t within_literal(unsigned i) { const char *s = "four"; return i < 5 ? EITHER(strlen(s + i), 4 - i) : 0; }
/* { dg-verdict past_inner_end miscompiled } */
size_t past_inner_end(unsigned i) { const char *s = "a\0bc"; return i < 5 ? EITHER(strlen(s + i), 4 - i) : 0; }

/* { dg-verdict tests_equality proved strlen } */
int tests_equality(void *a, void *b, size_t n) { return memcmp(a, b, n) == 0; }
/* { dg-verdict orders_by_equality "miscompiled|unknown" } */
int orders_by_equality(void *a, void *b, size_t n) { return EITHER(memcmp(a, b, n), __builtin_memcmp_eq(a, b, n)) < 0; }

/* { dg-verdict cleared_block proved strlen } */
void *cleared_block(size_t n) { void *p = malloc(n); if (p) memset(p, 0, n); return p; }
/* { dg-verdict uncleared_block "miscompiled|unknown" } */
void *uncleared_block(size_t n) { return EITHER(calloc(n, 1), malloc(n)); }
/* { dg-verdict wrapped_size "miscompiled|unknown" } */
void *wrapped_size(size_t n) { return EITHER(calloc(n, 8), calloc(n * 8, 1)); }
/* { dg-verdict kept_over_free proved } */
int kept_over_free(void *p) { count = 1; free(p); return EITHER(count, 1); }
/* { dg-verdict read_after_free "partial|introduces-ub|unknown" } */
int read_after_free(int *p) { int x = AFTER ? 0 : *p; free(p); return EITHER(x, *p); }
/* { dg-verdict freed_twice "miscompiled|unknown" } */
void freed_twice(void *p) { free(p); if (AFTER) free(p); }

/* { dg-verdict takes_integer proved stdarg } */
int takes_integer(va_list list) { return va_arg(list, int); }
/* { dg-verdict takes_float proved stdarg } */
double takes_float(va_list list) { return va_arg(list, double); }
/* { dg-verdict takes_pair proved stdarg } */
long takes_pair(va_list list) { return va_arg(list, struct pair).second; }
/* { dg-verdict takes_from_memory proved stdarg } */
long double takes_from_memory(int n, ...)
{
  va_list list;
  va_start(list, n);
  va_arg(list, struct triple);
  return va_arg(list, long double);
}
/* { dg-verdict takes_other_class "miscompiled|introduces-ub" } */
void takes_other_class(va_list list) { if (AFTER) va_arg(list, double); else va_arg(list, long); }
/* { dg-verdict restarts proved } */
int restarts(int n, ...)
{
  va_list list;
  va_start(list, n);
  int first = va_arg(list, int);
  va_start(list, n);
  return EITHER(va_arg(list, int), first);
}
/* { dg-verdict does_not_restart "miscompiled|unknown" } */
int does_not_restart(int n, ...)
{
  va_list list;
  va_start(list, n);
  va_arg(list, int);
  if (!AFTER) va_start(list, n);
  return va_arg(list, int);
}

char line[16];
int sprintf(char *, const char *, ...);
/* { dg-verdict prints_string proved strlen } */
int prints_string(void) { return sprintf(line, "ab\0cd"); }
/* { dg-verdict prints_percent "miscompiled|unknown" } */
void prints_percent(void) { if (AFTER) strcpy(line, "%%"); else sprintf(line, "%%"); }
/* { dg-verdict equals_literal proved strlen } */
int equals_literal(void) { return strcmp(line, "abc") == 0; }
/* { dg-verdict starts_with_literal "partial|unknown|introduces-ub" } */
int starts_with_literal(void) { return EITHER(strcmp(line, "abc"), __builtin_strcmp_eq(line, "abc", 3)) == 0; }
