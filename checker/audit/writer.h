/* What the parts of the translation share. Expressions are text that lasts as long as the writer.
   A function that gives one has first written the declarations that it needs. */
#ifndef CHECKER_AUDIT_WRITER_H
#define CHECKER_AUDIT_WRITER_H

#include "checker/audit/claim.h"
#include "checker/support/bytes.h"

typedef const char *Text;
typedef VECTOR(Text) TextVector;
typedef VECTOR(const Term *) ConstantTermVector;

/* A formula that is true just if a predicate holds of every address. */
typedef struct {
  Text formula, predicate, witness;
} Universal;

typedef struct {
  const Symbol *symbol;
  Text signature, name;
} Function;

typedef struct {
  const Generalization *general;
  Arena arena;
  Bytes body;
  Table values, aspects, numbers;
  unsigned names, size;
  bool is_inexact, is_refused;
  bool needs_functions, needs_all_theories;

  VECTOR(Function) functions;
  TextVector boxed_sorts;
  bool has_data, compares_data, boxes_memory;

  bool has_memory;
  ConstantTermVector reader_sets, placements;
  bool has_readers;
  VECTOR(uint64_t) classes; /* Those that some term names. */
  unsigned inclusions;      /* Tests of one set of readers against another. */
  VECTOR(Universal) universals;
  TextVector addresses; /* At which the universals are assumed. */
} Writer;

/* writer.c */

Text writer_format(Writer *writer, const char *format, ...) __attribute__((format(printf, 2, 3)));
void writer_line(Writer *writer, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* In decimal, without the sign. */
Text writer_digits(Writer *writer, mpz_srcptr number);
Text writer_name(Writer *writer, const char *stem);
Text writer_declare(Writer *writer, const char *stem, Text sort);
Text writer_define(Writer *writer, Text sort, Text expression);
/* (head a b ...), or the operand alone if there is just one and `head` is associative. */
Text writer_apply(Writer *writer, Text head, const TextVector *operands, bool is_associative);
/* Counts towards the size of the script. False, and the claim is refused, once it is too large. */
bool writer_spend(Writer *writer, uint64_t size);

/* express.c */

Text express_sort(Writer *writer, const Term *term);
Text express_term(Writer *writer, const Term *term);
/* The term as Data. Values of different sorts are different leaves. */
Text express_boxed(Writer *writer, const Term *term);
Text express_difference(Writer *writer, Text a, Text b, unsigned width);
/* Whether two terms of any sorts are equal, as `==` has it. */
Text express_equal(Writer *writer, const Term *a, const Term *b);
/* The term as an application of an arbitrary function. */
Text express_arbitrary(Writer *writer, const Term *term);

/* readers.c */

Text readers_set(Writer *writer, const Term *set);
/* The bit that stands for a class other than 0. */
unsigned readers_bit(Writer *writer, uint64_t class);
Text readers_among(Writer *writer, Text inner, Text outer);
Text readers_same(Writer *writer, Text one, Text other);
void readers_declare(Writer *writer);

/* bytewise.c */

/* A load, `read`, `typed`, `agree` or `laxer`. */
Text bytewise_observe(Writer *writer, const Term *term);
Text bytewise_equal(Writer *writer, const Term *a, const Term *b);
/* What it means for `right` to stand for a memory, a view or a `read`. */
Text bytewise_rewritten(Writer *writer, Equation equation);
/* Assumes what the theory says of an object's address, if the term is one. */
void bytewise_place(Writer *writer, const Term *term, Text address);
/* These two come last. The second writes what has to precede everything else. */
void bytewise_assume_universals(Writer *writer);
void bytewise_declare(Writer *writer);

/* ieee.c */

Text ieee_express(Writer *writer, const Term *term);
/* Equality, but with all NaNs alike if the left side computes a floating-point number. */
Text ieee_rewritten(Writer *writer, Equation equation);

#endif
