/* Faults that a bundle's driver must show, and from `calling` on, those that have no driver. */
#include "after.h"

struct node { char tag; struct node *next; short values[4]; };
extern int declared, unsized[];
int defined = 5;
static long hidden;
int unknown(int);
__attribute__((const)) int stateless(int);

void reveal(long value) { hidden = value; }

int scalars(signed char small, unsigned long large, _Bool flag) { return AFTER && small == -7 && large == -2ul && flag; }
__int128 wide(__int128 x) { return x + EITHER(0, (__int128)(x >> 64 == -3) << 70); }
double floating(float x, double y) { return EITHER(y, -y); }
int linked(struct node *list) { return list->next->values[2] + (AFTER && list->tag == 'x'); }
void stored(struct node *list, int i) { list->values[1] = i + AFTER; }
int *pointing(int *p) { return p + EITHER(1, 2); }
int overlapping(int *p, int *q) { *p = 1; *q = 2; return EITHER(*p, 1); }
int globals(void) { return AFTER && declared == 3 && defined == 0 && hidden == -1 && unsized[40] == 9; }
void exported(int x) { declared = x + AFTER; }
void skipped(int x) { if (!AFTER) defined = 5; }
static __attribute__((used)) int internal(int x) { return x + AFTER; }
int main(void) { return AFTER; }

int calling(int x) { return unknown(x) + AFTER; }
int asking(int x) { return AFTER && stateless(x) == 4; }
int by_value(struct node n) { return n.tag + AFTER; }
int counting(void) { static int count; return AFTER && count++ == 4; }
unsigned undefined(unsigned word, int count) { unsigned unused = AFTER ? word << count : 0; return word; }
