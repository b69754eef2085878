/* { dg-levels -O0 -O2 } */
void outside(long);
int may_throw(int);

/* { dg-depth count fits } */
template <int N> [[gnu::equivcheck_max_depth(N + 3)]] int count(unsigned n) {
  if (n > N)
    return 0;
  int rest = n ? count<N>(n - 1) : 0;
  outside(rest);
  return rest;
}
template int count<5>(unsigned);

struct Guard {
  ~Guard() { outside(0); }
};
constexpr int limit = 4;
/* { dg-depth guarded "can hold more.*clean up" } */
[[gnu::equivcheck_max_depth(limit), gnu::noinline]] int guarded(int n) {
  Guard guard;
  return n ? guarded(n - 1) : may_throw(n);
}

/* Only an exception leads to the recursion. */
[[gnu::noinline]] static int fails(int n) { return may_throw(n) + 1; }
/* { dg-depth retry "cannot prove|can hold more" } */
[[gnu::equivcheck_max_depth(limit), gnu::noinline]] int retry(int n) {
  try {
    return fails(n);
  } catch (...) {
    return retry(n) + 1;
  }
}

struct Tree {
  virtual int size() const;
  /* { dg-depth Tree "can hold more" } */
  [[gnu::equivcheck_max_depth(3)]] explicit Tree(int levels);
  Tree *child;
};
Tree::Tree(int levels) : child(levels > 0 ? new Tree(levels - 1) : nullptr) {}

/* { dg-depth virtual_call "cannot prove.*through a pointer" } */
[[gnu::equivcheck_max_depth(9)]] int virtual_call(const Tree &tree) { return tree.size(); }

/* A pure function may throw. */
[[gnu::pure]] int inspect(int);
/* { dg-depth after_pure "cannot prove|can hold more" } */
[[gnu::equivcheck_max_depth(2), gnu::noipa]] int after_pure(int n) {
  outside(0);
  try {
    return inspect(n);
  } catch (...) {
    return n > 0 ? 1 + after_pure(n - 1) : 0;
  }
}
