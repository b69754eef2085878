/* The builtin theories. Each function builds the simplified form of an operation. theory_apply
   checks its arguments; the others expect well-sorted ones that are not the error term. */
#ifndef LCTRS_THEORY_H
#define LCTRS_THEORY_H

#include "lctrs-core/theory/listener.h"

/* builtins.c */

typedef struct {
  const char *name;
  /* One letter for each argument, then ':' and one for the result. b Bool, i Int, k a literal Int,
     v Bits, w Bits of one width, n Int or Bits of one width, p Bits<64>, m Memory, c a map or an
     array, a anything. */
  const char *shape;
} Builtin;

/* NULL for operations that have no notation. */
const Builtin *theory_builtin(Op op);
/* Where a number of type w, n or p is expected, an Int literal stands for Bits. */
Term *theory_apply(Terms *terms, Op op, unsigned count, Term *const *args);
Term *theory_uninterpreted(Terms *terms, const Symbol *symbol, Term *const *args);
Term *theory_node(Terms *terms, Op op, SortKind sort, unsigned width, unsigned count,
                  Term *const *args);
/* Sorts by structural hash: the order of the operands of commutative operations. */
void theory_sort(unsigned count, Term **args);

/* logic.c */

Term *logic_not(Terms *terms, Term *a);
Term *logic_and(Terms *terms, Term *a, Term *b);
Term *logic_all(Terms *terms, unsigned count, Term *const *args);
Term *logic_or(Terms *terms, Term *a, Term *b);
Term *logic_implies(Terms *terms, Term *a, Term *b);
Term *logic_ite(Terms *terms, Term *condition, Term *a, Term *b);
/* Like logic_ite, but NULL unless the two differ only in builtin values. Maps keep their common
   keys. */
Term *logic_merge(Terms *terms, Term *condition, Term *a, Term *b);
Term *logic_equal(Terms *terms, Term *a, Term *b);
bool logic_opposite(const Term *a, const Term *b);
/* Appends the conjuncts of a formula. */
void logic_conjuncts(Term *formula, TermVector *conjuncts);

/* constants.c: an operation on number literals, with SMT-LIB's meaning. */

Term *constant_binary(Terms *terms, Op op, Term *a, Term *b);
Term *constant_extract(Terms *terms, Term *a, unsigned low, unsigned width, bool as_signed);

/* linear.c: sums and products of Int or of Bits. A sum lists its constant first. */

Term *linear_add(Terms *terms, Term *a, Term *b);
Term *linear_sum(Terms *terms, unsigned count, Term *const *args);
Term *linear_subtract(Terms *terms, Term *a, Term *b);
Term *linear_negate(Terms *terms, Term *a);
Term *linear_multiply(Terms *terms, Term *a, Term *b);
Term *linear_offset(Terms *terms, Term *a, int64_t offset);
/* Splits a summand into its coefficient and the rest. */
Term *linear_factor(Terms *terms, Term *summand, Term **coefficient);
/* Whether a - b is a constant, for Bits up to 64; builds nothing. */
bool linear_distance(const Term *a, const Term *b, uint64_t *distance);

/* compare.c */

Term *compare_equal(Terms *terms, Term *a, Term *b);
/* OP_LESS, OP_ULT or OP_SLT. */
Term *compare_less(Terms *terms, Op op, Term *a, Term *b);
Term *compare_at_most(Terms *terms, Op op, Term *a, Term *b);
/* OP_SUM_FITS, OP_DIFFERENCE_FITS or OP_PRODUCT_FITS: no signed overflow. */
Term *compare_fits(Terms *terms, Op op, Term *a, Term *b);

/* bitwise.c */

/* OP_BITS_AND, OP_BITS_OR or OP_BITS_XOR. */
Term *bitwise_apply(Terms *terms, Op op, unsigned count, Term *const *args);
Term *bitwise_not(Terms *terms, Term *a);
Term *bitwise_shift(Terms *terms, Op op, Term *a, Term *count);
/* The divisions and remainders of Int and Bits. */
Term *bitwise_divide(Terms *terms, Op op, Term *a, Term *b);

/* extract.c */

Term *bits_extract(Terms *terms, Term *a, unsigned low, unsigned width);
Term *bits_concat(Terms *terms, Term *high, Term *low);
/* Extend or truncate to `width`. */
Term *bits_zext(Terms *terms, Term *a, unsigned width);
Term *bits_sext(Terms *terms, Term *a, unsigned width);
/* Whether this is a choice between two literals. */
bool bits_is_choice(const Term *a);

/* floats.c: `name` is add, multiply, divide, less, at_most, equal, or a conversion of `a` to
   `width`: convert, from_signed, from_unsigned, to_signed or to_unsigned. strict_multiply and
   strict_divide never take x * 1 for x, or x * -1 for -x, which differ if x is a NaN. Other names
   are those of libm_constant. */
Term *floats_apply(Terms *terms, Term *name, unsigned width, Term *a, Term *b);

/* libm.c: a function of <math.h>, such as SIN, on literals. NULL if it is not computed. With a
   `width` of 2, gives 0, 1 or 2 for no error, a domain error or a range error. The `b` of LDEXP is
   an integer. FMA has its factors side by side in `a`, and the addend in the low half of `b`. */
Term *libm_constant(Terms *terms, const Term *name, unsigned width, const Term *a, const Term *b);
/* Whether the name is in upper case, as those are. */
bool libm_is_name(const Term *name);

/* bounds.c: what holds for every value of a Bits term of at most 64 bits. */

typedef struct Bounds {
  uint64_t zeros, ones, umin, umax;
  int64_t smin, smax;
} Bounds;

Bounds bounds_of(Terms *terms, Term *a);

/* placement.c: applications of a `placement` symbol to a width, a number, a size and an alignment.
 */

/* Two summands that add up to the distance between two objects, and the range of that. */
typedef struct {
  unsigned summands[2];
  uint64_t least, most;
} Distance;

/* Whether it is such an application, with arguments for which the theory speaks. */
bool placement_is_known(Terms *terms, const Term *term);
/* Narrows the bounds that any term of the address's width has. */
Bounds placement_bounds(Terms *terms, const Term *address, Bounds anything);
/* Whether they are the addresses of two objects. These do not overlap, but one that has no bytes
 * may lie anywhere. */
bool placement_are_distinct(Terms *terms, const Term *a, const Term *b);
Term *placement_size(const Term *address);
bool placement_find_distance(Terms *terms, const Term *sum, Distance *distance);
/* Whether it is such an application, or a sum with one. */
bool placement_occurs(const Term *term);

/* map.c: finite maps with literal keys, and arrays. Looking up a missing key is a failure. */

Term *map_find(const Term *map, const Term *key);
Term *map_update(Terms *terms, Term *map, Term *key, Term *value);
Term *map_merge(Terms *terms, Term *condition, Term *a, Term *b);
/* Appends the entries, whose arguments are a key and a value. */
void map_entries(Term *map, TermVector *entries);
/* Appends the entries of `map` that `other` may not share. */
void map_changed_entries(Term *map, Term *other, TermVector *entries);
Term *array_lookup(Terms *terms, Term *array, Term *key);
Term *array_update(Terms *terms, Term *array, Term *key, Term *value);

#endif
