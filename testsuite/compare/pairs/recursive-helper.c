/* Recursion against a helper with an accumulator. The twin's sum wraps after 2,000 calls. */
#if OLD
unsigned f(unsigned n) { return n ? n + f(n - 1) : 0; }
#else
static unsigned add_up(unsigned n, unsigned total)
{
  return n ? add_up(n - 1, (total + n) & (WRONG ? 0x1fffff : -1)) : total;
}

unsigned f(unsigned n) { return add_up(n, 0); }
#endif
