/* gcc: 12
   untried: 11 14
   flags: -O2
   function: add_times
   pass: slp
   kind: new-ub */

/* The signed increment is made in a vector, whether or not its branch is taken. */
struct time { long whole, part; };

void add_times(struct time *sum, const struct time *a, const struct time *b)
{
  sum->whole = a->whole + b->whole;
  sum->part = a->part + b->part;
  if (sum->part >= 1000) {
    sum->whole += 1;
    sum->part -= 1000;
  }
}
