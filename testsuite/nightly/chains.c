/* A function that is named after an assumption needs it. */
#include <stdlib.h>

void use(int *);
void note(void);

int plain(int a, int b) { return (a + b) - b; }

int allocation_elision(int x) {
  int *p = malloc(sizeof *p);
  *p = x;
  int y = *p;
  free(p);
  return y;
}

extern int counter;
static __attribute__((noinline)) int peek(int x) { return counter + x; }
int callee_attributes(int x) { return peek(x) - peek(x); }

static int never_written[2] = {3, 4};
int variable_attributes(void) { return never_written[1]; }

int private_storage(int x, int i) {
  int cells[2] = {x, x + 1};
  int *p = 0;
  if (p)
    use(cells);
  return cells[i & 1];
}

int escape(int x) {
  int cell = x;
  int *p = 0;
  if (p)
    use(&cell);
  note();
  return cell;
}

static __attribute__((noinline, noclone)) int ipa_parameters(int x) { note(); return x > 100; }
int caller(void) { return ipa_parameters(3) + ipa_parameters(7); }

void dead_code(int *restrict to, const int *restrict from) {
  for (int i = 0; i < 64; i++)
    to[i] = from[i] * 3;
}
