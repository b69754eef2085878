/* Evaluates terms on machine words, about a hundred times faster than rewriting does. It serves
   searches only: it takes every read to be well typed, and nothing that it finds is believed until
   the rules have replayed it.

   A variable that has been assigned is a slot. Other variables, uninterpreted applications and the
   bytes of uninterpreted memories are inputs, which get a value when a run first reads them. */
#ifndef LCTRS_EVALUATE_NATIVE_H
#define LCTRS_EVALUATE_NATIVE_H

#include "lctrs-core/term/term.h"

typedef struct Store Store; /* A memory. It never changes, and lasts until the next run starts. */

typedef struct {
  union {
    uint64_t word;
    Term *wide; /* Bits of more than 64. */
    const Store *store;
  };
  /* A guess: the value moves by 1 when the input of this number, from 1, moves by 2^shift. */
  uint32_t origin;
  int16_t shift;
  bool is_negated : 1;
  bool is_float : 1; /* A guess too: it is the result of an operation on floats. */
  bool is_unknown;   /* It depends on an opaque symbol. */
} Datum;

enum { OUTCOME_BELOW = 1, OUTCOME_SAME = 2, OUTCOME_ABOVE = 4, OUTCOMES = 7 };

typedef struct Node {
  uint64_t stamp; /* The datum is current unless this is below the evaluator's. */
  Datum datum;
  Term *term;
  uint32_t width;
  uint16_t arity;
  uint8_t op;
  bool by_theory; /* It is computed on literal terms. */
  /* Of a comparison: the outcomes that any run has had, and its place among this run's. */
  uint8_t outcomes, attempts, steerings;
  bool is_held; /* It answers as if its sides were equal. */
  unsigned place;
  uint64_t remark; /* For the caller's use. */
  struct Node *args[];
} Node;

/* Up to 8 bytes within one aligned word. A value that is not in memory has a space to itself. */
typedef struct {
  uint64_t space, address, value;
  uint8_t size;
  bool is_read;
  bool is_pinned; /* It was chosen by native_choose. */
} Input;

typedef VECTOR(Input) InputVector;

/* An evaluation of a comparison that depends on an input. */
typedef struct {
  Node *node;
  Datum operand;
  uint64_t other, stamp;
  uint8_t outcome; /* Of the operand against the other. */
  uint8_t unseen;  /* Likewise, those that no run has had. */
} Comparison;

typedef struct {
  uint64_t address, length;
} Range;

/* Set the first three fields and leave the rest zero. */
typedef struct {
  Terms *terms;
  uint64_t (*invent)(void *context, const Input *input);
  void *context;
  bool prefers_last; /* Which operand's origin a result gets. */
  bool keeps_first;  /* Which evaluation is recorded of a comparison that has an outcome to go. */
  bool is_noting;    /* Whether comparisons are recorded. */
  bool is_probing;   /* Their outcomes do not count as had. */
  uint64_t stamp;
  uint64_t work;    /* In units of about one operation. */
  unsigned novelty; /* Outcomes that comparisons have had for the first time. */
  Table nodes;
  Arena *lasting, *passing;
  /* Of the current run. */
  InputVector inputs;
  Table input_words;
  Table sources; /* For a wide value that was loaded, its parts with their origins. */
  VECTOR(Comparison) comparisons;
  VECTOR(Range) written;
} Native;

/* evaluate.c */

Node *native_compile(Native *native, Term *term);
/* Begins a run on these inputs. Others are invented. */
void native_start(Native *native, const InputVector *inputs);
Datum native_compute(Native *native, Node *node);
/* A literal, or NULL. */
Term *native_literal(Native *native, const Node *node, Datum datum);
void native_free(Native *native);

static inline Datum native_evaluate(Native *native, Node *node) {
  return node->stamp >= native->stamp ? node->datum : native_compute(native, node);
}

/* Values computed from the slot stay as they are until native_forget. */
static inline void native_assign(Node *slot, Datum datum) {
  slot->datum = datum;
  slot->stamp = UINT64_MAX;
}

static inline void native_forget(Native *native) {
  native->stamp++;
}

/* Gives a value to the input that a node reads, unless the run has read it or it is pinned. */
void native_choose(Native *native, Node *node, uint64_t value);

/* stores.c */

const Store *store_blank(Native *native, uint64_t byte);
const Store *store_table(Native *native, const Term *number);
const Store *store_inputs(Native *native, uint64_t space);
/* Comes back when writes restore what a memory held. */
uint64_t store_digest(const Store *store);
/* These two take up to 8 bytes. */
Datum store_load(Native *native, const Store *store, uint64_t address, unsigned size);
const Store *store_write(Native *native, const Store *store, uint64_t address, unsigned size,
                         Datum value);
const Store *store_splice(Native *native, const Store *store, Range range, const Store *source,
                          uint64_t from);
void store_add_input(Native *native, Input input);
/* Adds the input, or replaces one in the same place that is neither read nor pinned. */
void store_choose(Native *native, const Store *store, Input input);

#endif
