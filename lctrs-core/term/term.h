/* Hash-consed terms: equal terms are one pointer. A term belongs to its Terms and lasts until
   terms_release or terms_free.

   Nothing here aborts. A failure (ill-sorted arguments, a limit) records its cause in the store
   and yields the error term, which every later operation passes on. */
#ifndef LCTRS_TERM_H
#define LCTRS_TERM_H

#include "lctrs-core/term/arena.h"
#include "lctrs-core/term/signature.h"
#include "lctrs-core/term/vector.h"

#include <stdio.h>

#include <gmp.h>

enum {
  TERM_HAS_VARIABLE = 1,
  TERM_HAS_MAP = 2,
  TERM_HAS_AXIOMATIZED = 4,
  TERM_INHERITED = 7,
  TERM_LARGE = 8 /* A number kept in `large`. */
};

typedef struct Term {
  uint64_t hash; /* Structural, so orderings by it do not depend on what was built before. */
  union {
    uint64_t value; /* Booleans, Int (as int64_t) and Bits up to 64; a map node's occupancy. */
    mpz_srcptr large;
    const char *name;
  };
  const Symbol *symbol;
  const Sort *sort;
  union {
    struct Term *normal;     /* Of an axiomatized application, once known. */
    struct Term *keys;       /* Of one to `map_variables`, which has none: see rewrite/memo.c. */
    struct Term *remembered; /* Of a note. */
    const struct Bounds *bounds;        /* Of other Bits terms, once known. */
    const struct KeptDerivative *steps; /* Of a configuration: its derivatives so far. */
  };
  uint32_t width; /* 0 unless the sort is Bits. */
  uint8_t op, flags;
  uint16_t arity;
  uint32_t ahead; /* Part of the hash of a term that was built a little later. */
  struct Term *args[];
} Term;

typedef VECTOR(Term *) TermVector;

typedef enum {
  CACHE_LOAD,
  CACHE_VIEW,
  CACHE_EXTRACT,
  CACHE_EQUAL,
  CACHE_UNFOLD,
  CACHE_SHAPE,
  CACHE_PATH,
  CACHE_HEIGHT,
  CACHE_COUNT
} CacheKind;

typedef enum { NOTE_LINE, NOTE_ENTRY, NOTE_MERGE, NOTE_KEYS, NOTE_READINGS, NOTE_COUNT } NoteKind;

enum { SMALL_INTS = 257, MAP_VARIABLES = 6, MAP_WAYS = 16, LOOKAHEAD = 4 };

typedef struct Terms {
  Arena permanent, transient, *arena;
  uint64_t *interned; /* An open hash table of `mask` + 1 places. */
  size_t mask;
  Term *latest[LOOKAHEAD];
  TermVector kept;
  Table caches[CACHE_COUNT];
  VECTOR(Sort *) sorts;
  const Sort *builtin_sorts[SORT_DECLARED];
  Symbol builtins[OP_COUNT];
  const Symbol *cons;
  const Symbol *shape;      /* See memory_shape. */
  const Symbol *recurrence; /* See kernel/ghost.c. */
  Term *error, *yes, *no, *nil, *empty_map, *small_ints[SMALL_INTS];
  const Symbol *notes[NOTE_COUNT];
  Term *map_variables[MAP_VARIABLES]; /* This and the next serve rewrite/memo.c. */
  struct Recording *recording;
  /* For concrete runs alone: gives an uninterpreted application, or a floating-point operation that
     was not computed, a value or itself. It must be a function until the next release. */
  Term *(*interpret)(void *interpreter, Term *application);
  void *interpreter;
  struct Listener *listener; /* See theory/listener.h. NULL unless an audit runs. */
  uint64_t created;          /* Terms built since the last release. */
  unsigned depth;            /* Of axiom applications in progress. */
  uint64_t rewrites;
  /* What has been done with the terms, for a budget. Its reader resets it. */
  struct {
    uint64_t steps, solver_units, evaluations;
  } work;
  bool forgetful; /* Maps may have lost keys by merging, so they cannot be compared. */
  char failure[256];
} Terms;

Terms *terms_new(void);
void terms_free(Terms *terms);
/* Terms built before terms_keep survive terms_release, which frees all later ones. Sorts, symbols
   and rules must be made before it. */
void terms_keep(Terms *terms);
void terms_release(Terms *terms);

/* Records the first failure and returns the error term. */
Term *terms_fail(Terms *terms, const char *format, ...) __attribute__((format(printf, 2, 3)));

static inline bool terms_failed(const Terms *terms) {
  return terms->failure[0] != 0;
}

static inline const Sort *terms_sort(const Terms *terms, SortKind kind) {
  return terms->builtin_sorts[kind];
}

/* NULL past MAX_SORTS. */
Sort *terms_add_sort(Terms *terms, const char *name, SortKind kind);
void terms_add_subsort(Terms *terms, const Sort *inner, const Sort *outer);
Symbol *terms_add_symbol(Terms *terms, const char *name, Op op, const Sort *sort);

/* Builds a node as given, with no simplification. */
Term *term_node(Terms *terms, const Symbol *symbol, const Sort *sort, unsigned width,
                unsigned arity, Term *const *args);
Term *term_map_node(Terms *terms, uint64_t occupancy, unsigned arity, Term *const *args);
/* The same node with one other argument, at less cost. */
Term *term_map_replace(Terms *terms, const Term *node, unsigned index, Term *arg);
Term *term_construct(Terms *terms, const Symbol *symbol, Term *const *args);
/* A tuple with no meaning, whose `remembered` is for what was computed from it. Notes of two kinds
   are never the same term. */
Term *term_note(Terms *terms, NoteKind kind, unsigned count, Term *const *args);
Term *term_cons(Terms *terms, Term *head, Term *tail);
Term *term_list(Terms *terms, unsigned count, Term *const *items);
Term *term_id(Terms *terms, const char *name);
Term *term_id_of_length(Terms *terms, const char *name, size_t length);
Term *term_variable(Terms *terms, Term *name, const Sort *sort, unsigned width);

/* Numbers of width 0 are Int. Others are Bits, and the value is reduced to the width. */
Term *term_number(Terms *terms, unsigned width, int64_t value);
Term *term_large_number(Terms *terms, unsigned width, mpz_srcptr value);
void term_get_number(const Term *number, bool as_signed, mpz_t value);

static inline Term *term_bool(const Terms *terms, bool value) {
  return value ? terms->yes : terms->no;
}

static inline Term *term_int(Terms *terms, int64_t value) {
  return value >= 0 && value < SMALL_INTS ? terms->small_ints[value] : term_number(terms, 0, value);
}

static inline bool term_is_literal(const Term *term) {
  return term->op >= OP_BOOL && term->op <= OP_ID;
}

static inline bool term_is_small(const Term *term) {
  return term->op == OP_NUMBER && !(term->flags & TERM_LARGE);
}

static inline bool term_is_value(const Term *term, uint64_t value) {
  return term_is_small(term) && term->value == value;
}

static inline bool term_is_cons(const Term *term) {
  return term->sort->kind == SORT_LIST && term->op == OP_CONSTRUCTOR && term->arity == 2;
}

static inline bool term_same_sort(const Term *a, const Term *b) {
  return a->sort == b->sort && a->width == b->width;
}

static inline uint64_t low_bits(unsigned width) {
  return width >= 64 ? UINT64_MAX : ((uint64_t)1 << width) - 1;
}

/* Reads the low `width` bits, from 1 to 64, as a signed number. */
static inline int64_t sign_extended(uint64_t value, unsigned width) {
  uint64_t sign = (low_bits(width) >> 1) + 1;
  return (int64_t)(((value & low_bits(width)) ^ sign) - sign);
}

#endif
