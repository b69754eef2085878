/* Functions for the faults of tamper.cc. */
unsigned sum(unsigned n) { return n == 0 ? 0 : n + sum(n - 1); }
unsigned product(unsigned n) { return n < 2 ? 1 : n * product(n - 1); }

/* As a loop, this would read its own `mine` and not its caller's. */
int previous(int n, int *theirs) {
  int mine = n;
  return n == 0 ? *theirs : previous(n - 1, &mine);
}

int read_it(const int *);
int lends(int n) {
  int mine = n;
  return read_it(&mine);
}

int jumps(int n) { return read_it(0); }
