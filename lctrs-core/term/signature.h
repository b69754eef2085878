/* Order-sorted signatures: sorts, and builtin, constructor, axiomatized and uninterpreted
   symbols. */
#ifndef LCTRS_SIGNATURE_H
#define LCTRS_SIGNATURE_H

#include "limits/limits.h"

#include <stdbool.h>
#include <stdint.h>

/* The sorts from SORT_BOOL to SORT_ARRAY are those of the builtin theories. */
typedef enum {
  SORT_BOOL,
  SORT_INT,
  SORT_BITS,
  SORT_ID,
  SORT_MEMORY,
  SORT_ARRAY,
  SORT_MAP,
  SORT_LIST,
  SORT_ANY,
  SORT_DECLARED
} SortKind;

typedef struct Sort {
  const char *name;
  SortKind kind;
  unsigned index;
  const struct Sort *key, *element; /* Of an array sort. */
  bool below[MAX_SORTS];            /* By index: the sorts that include this one. */
} Sort;

static inline bool sort_within(const Sort *sort, const Sort *outer) {
  return sort->below[outer->index];
}

static inline bool sort_is_builtin(const Sort *sort) {
  return sort->kind <= SORT_ARRAY;
}

/* What a symbol is. The operations before OP_FIRST_DERIVED can occur in terms; the others are
   notation that theory_apply turns into those. */
typedef enum {
  OP_ERROR,
  OP_CONSTRUCTOR,
  OP_AXIOMATIZED,
  OP_UNINTERPRETED,
  OP_VARIABLE,
  OP_BOOL,
  OP_NUMBER,
  OP_ID,
  OP_MAP,
  OP_ENTRY,
  OP_NOT,
  OP_AND,
  OP_ITE,
  OP_EQUAL,
  OP_ADD,
  OP_MULTIPLY,
  OP_DIVIDE,
  OP_MODULO,
  OP_LESS,
  OP_UDIV,
  OP_UREM,
  OP_SDIV,
  OP_SREM,
  OP_BITS_AND,
  OP_BITS_OR,
  OP_BITS_XOR,
  OP_SHL,
  OP_LSHR,
  OP_ASHR,
  OP_CONCAT,
  OP_EXTRACT,
  OP_SEXT,
  OP_ULT,
  OP_SLT,
  OP_SUM_FITS,
  OP_DIFFERENCE_FITS,
  OP_PRODUCT_FITS,
  OP_FLOAT,
  OP_LOOKUP,
  OP_UPDATE,
  OP_BLANK,
  OP_TABLE,
  OP_WRITE,
  OP_SPLICE,
  OP_OVERLAY,
  OP_LOAD,
  OP_TYPED,
  OP_AGREE,
  OP_LAXER,
  OP_FIRST_DERIVED,
  OP_OR = OP_FIRST_DERIVED,
  OP_IMPLIES,
  OP_DISTINCT,
  OP_SUBTRACT,
  OP_NEGATE,
  OP_AT_MOST,
  OP_GREATER,
  OP_AT_LEAST,
  OP_BITS_NOT,
  OP_ZEXT,
  OP_ULE,
  OP_SLE,
  OP_BITS,
  OP_WIDTH,
  OP_VALUE,
  OP_READ,
  OP_COUNT
} Op;

typedef struct Symbol {
  const char *name;
  Op op;
  unsigned arity;
  const Sort **domain;    /* NULL for builtins, which check their own arguments. */
  const unsigned *widths; /* Of the arguments, with 0 for any. NULL if none is stated. */
  const Sort *sort;
  unsigned width; /* Of an uninterpreted Bits result; 0 when the first argument gives it. */
  uint64_t hash;
  bool opaque; /* Uninterpreted because its meaning is left out, and not as an input. */
  bool places; /* Uninterpreted, and gives the addresses of objects: see theory/placement.c. */
  struct RuleSet *axioms;
} Symbol;

static inline bool symbol_takes_width(const Symbol *symbol, unsigned argument, unsigned width) {
  return !symbol->widths || !symbol->widths[argument] || symbol->widths[argument] == width;
}

#endif
