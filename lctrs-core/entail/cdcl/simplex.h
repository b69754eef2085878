/* Bounds on linear sums of integers, checked by the simplex method in exact arithmetic. */
#ifndef LCTRS_ENTAIL_CDCL_SIMPLEX_H
#define LCTRS_ENTAIL_CDCL_SIMPLEX_H

#include "lctrs-core/entail/cdcl/clauses.h"

__extension__ typedef __int128 Wide __attribute__((aligned(8)));

typedef struct {
  Wide factor;
  uint64_t unknown;
} Part;
typedef VECTOR(Part) PartVector;

/* denominator * basic = the sum of the parts = numerator. */
typedef struct {
  unsigned basic;
  uint64_t filter; /* Has the bit of each part's unknown, modulo 64. */
  Wide denominator, numerator;
  PartVector parts;
} Row;

enum { LOWER, UPPER };

typedef struct {
  Wide value;
  Literal reason; /* NEVER: there is no such limit. */
} Limit;

typedef struct {
  Wide value; /* Unless it has a row. */
  Wide step;  /* It is a multiple of this. */
  Limit limits[2];
  unsigned row;    /* Counting from 1. */
  const Part *sum; /* What it stands for, or NULL. */
  unsigned count;
  bool is_idle; /* A sum gets a row only with its first limit. */
} Unknown;

typedef struct {
  unsigned unknown, time;
  int side;
  Limit limit;
} Undo;

/* A zeroed one is empty. */
typedef struct {
  VECTOR(Unknown) unknowns;
  VECTOR(Row) rows;
  VECTOR(Undo) undo;
  PartVector scratch;
  LiteralVector conflict; /* The negations of limits that contradict each other. */
  bool unchecked;
  bool overflowed; /* Once this is set, no answer means anything. */
  uint64_t work;
} Simplex;

static inline Wide simplex_times(Simplex *simplex, Wide a, Wide b) {
  if (a == (int64_t)a && b == (int64_t)b)
    return (Wide)(int64_t)a * (int64_t)b;
  Wide product = 0;
  simplex->overflowed |= __builtin_mul_overflow(a, b, &product);
  return product;
}

/* The least number is kept out, so that any other can be negated. */
static inline Wide simplex_plus(Simplex *simplex, Wide a, Wide b) {
  Wide sum = 0;
  simplex->overflowed |= __builtin_add_overflow(a, b, &sum) || sum < -((Wide)1 << 126);
  return sum;
}

Wide wide_gcd(Wide a, Wide b);
/* Rounds down. The divisor is positive. */
Wide wide_quotient(Wide a, Wide divisor);

/* The three numbers are multiples of the step, and the value lies between the others. */
unsigned simplex_add_unknown(Simplex *simplex, Wide least, Wide most, Wide step, Wide value);
/* The parts are in the order of their unknowns, are no sums themselves, and outlast the simplex. */
unsigned simplex_add_sum(Simplex *simplex, unsigned count, const Part *parts);
/* Sets `result` to a * x + b * y. */
void simplex_combine(Simplex *simplex, Wide a, unsigned x_count, const Part *x, Wide b,
                     unsigned y_count, const Part *y, PartVector *result);
/* Rounded down. */
Wide simplex_value(Simplex *simplex, unsigned unknown);
/* The same for a sum. */
Wide simplex_estimate(Simplex *simplex, unsigned count, const Part *parts);
/* For an unknown that is not whole: a sum that is not whole either, and that its row leaves few
   values. Returns the number of which it is a multiple. */
Wide simplex_find_cut(Simplex *simplex, unsigned unknown, PartVector *sum);
/* Whether its value is a multiple of its step. */
bool simplex_is_whole(const Simplex *simplex, unsigned unknown);

/* These three return false on a conflict. */

/* The limit is a multiple of the step. It lasts until simplex_undo goes back to `time`. */
bool simplex_limit(Simplex *simplex, unsigned unknown, int side, Limit limit, unsigned time);
/* Finds rational values within all limits. Gives up after so much work, by overflowing. */
bool simplex_check(Simplex *simplex, uint64_t most_work);
/* Tests whether the row of an unknown that is not whole can have a solution in multiples. */
bool simplex_check_steps(Simplex *simplex, unsigned unknown);

void simplex_undo(Simplex *simplex, unsigned time);
void simplex_free(Simplex *simplex);

#endif
