/* Faults that need memory, calls, many rounds or extreme values. Each directive gives a pattern for
   the counterexample, written as "INPUT; BEFORE; AFTER". */
#include "after.h"
#include <limits.h>

struct buffer {
  char *data;
  int len;
};
struct node {
  struct node *next;
  int value;
};
struct owner {
  long id;
  struct buffer *buffer;
};
struct point {
  short x, y;
} points[4];
volatile int port;
int input(int);
void output(int);
int square(int) __attribute__((const));
char *obtain(void);

/* { dg-shown field "p->len = 3; returns 1; returns 0" } */
int field(struct buffer *p) { return EITHER(p->len > 2, p->len > 3); }
/* { dg-shown element "a.2. = 7; returns 1; returns 0" } */
int element(int *a) { return EITHER(a[2] == 7, 0); }
/* { dg-shown global "points.3..y = -5;" } */
int global(void) { return EITHER(points[3].y == -5, 0); }
/* { dg-shown overlap "q = p \\+ 1" } */
int overlap(int *p, int *q) {
  int old = p[1];
  *q = 1;
  return EITHER(p[1], old);
}
/* { dg-shown stored "leaving p->len = 1; returns, leaving p->len = 2" } */
void stored(struct buffer *p) { p->len = EITHER(1, 2); }
/* { dg-shown linked "p->next->next->value = 9" } */
int linked(struct node *p) {
  int count = 0;
  for (int i = 0; p; p = p->next, i++)
    count += p->value == 9 && EITHER(1, i != 2);
  return count;
}
/* { dg-shown nested "p->buffer->len = 2, .*p->buffer->data.2. = 65;" } */
int nested(struct owner *p) { return p->buffer->len == 2 && p->buffer->data[2] == 'A' && !AFTER; }
/* { dg-shown real "x = 2.5, y = -0.0; returns -0.0; returns 0.0" } */
float real(double x, float y) { return x != 2.5 ? 1 : EITHER(y, y + 0.0F); }

/* { dg-shown called "input\\(2\\) at event 2 = 40; after 2 calls.*output\\(1\\); .*output\\(0\\)" } */
void called(void) {
  input(1);
  int got = input(2);
  output(EITHER(got >= 40, got > 40));
}
/* { dg-shown constant "square\\(3\\) = 9;" } */
int constant(void) { return square(3) == 9 && !AFTER; }
/* { dg-shown device "port at event 1 = 6; .*writes volatile port = 1;" } */
void device(void) { port = port == 6 && !AFTER; }
/* { dg-shown obtained "obtain\\(\\) at event 1 = result1.*result1 \\+ 2 = 5;" } */
int obtained(void) { return obtain()[2] == 5 && !AFTER; }

/* { dg-shown rounds "n = 256; returns 256; returns 0" } */
unsigned rounds(unsigned n) {
  unsigned count = 0;
  for (unsigned i = 0; i < n; i++)
    count = EITHER(count + 1, (count + 1) & 255);
  return count;
}
/* { dg-shown many_rounds "n = 3001;" } */
unsigned many_rounds(unsigned n) {
  unsigned hash = 1;
  for (unsigned i = 0; i < n; i++)
    hash = hash * 31 + (i == 3000 && AFTER);
  return hash;
}
/* { dg-shown at_limit "last = 2147483647;.*undefined behaviour: signed overflow" } */
void at_limit(int first, int last) {
  if (first <= last)
    for (int i = first;; i++) {
      int one = 1;
      output(0);
      if (EITHER(i == last, i + one > last))
        break;
    }
}
/* { dg-shown endless "n = 255; .*never ends" } */
unsigned endless(unsigned char n) {
  unsigned i = 0;
  while (i <= n)
    i = EITHER(i + 1, (i + 1) & UCHAR_MAX);
  return i;
}
/* A block that jumps to itself and changes nothing. */
/* { dg-shown spins "n = 1; .*never ends" } */
void spins(int n) {
  if (AFTER && n == 1)
    for (;;)
      continue;
}
