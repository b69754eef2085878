/* What the parts of the decision procedure share. decide.h describes it.

   Soundness rests on one thing: each lemma is true whatever the variables and the uninterpreted
   symbols stand for, or is a hypothesis. Which lemmas are made, and when, affects only what is
   proved. */
#ifndef LCTRS_ENTAIL_CDCL_STATE_H
#define LCTRS_ENTAIL_CDCL_STATE_H

#include "lctrs-core/entail/cdcl/decide.h"
#include "lctrs-core/entail/cdcl/simplex.h"
#include "lctrs-core/theory/listener.h"
#include "limits/limits.h"

/* An integer: a constant plus multiples of unknowns. It lies from `least` to `most`. */
typedef struct {
  Wide constant, least, most;
  unsigned count;
  const Part *parts;
} Form;

/* Either a lemma to satisfy, or a form whose unknowns matter. */
typedef struct LazyClause {
  Lemma *lemma;
  const Form *form;
  struct LazyClause *next;
} LazyClause;

typedef enum {
  NODE_FORMULA,   /* An atom for a term. */
  NODE_IDENTICAL, /* An atom: two memories have the same bytes and the same readers. */
  NODE_AT_MOST,   /* An atom: an unknown is at most a bound. */
  NODE_EQUAL,     /* An atom: an unknown is the bound. */
  NODE_NUMBER,    /* An unknown for the value of a term. */
  NODE_AUXILIARY  /* An atom or an unknown whose lazy clauses are all given when it is made. */
} TheoryTermKind;

/* A node's lazy clauses come in stages, from its definition to what seldom helps. */
typedef enum { STAGE_DEFINITION, STAGE_OPERANDS, STAGE_DETAILS, STAGES } Stage;

typedef struct {
  TheoryTermKind kind;
  bool is_signed;
  Term *term, *other;
  Literal literal;  /* Of an atom. */
  unsigned unknown; /* Its own, or the one that it bounds. */
  Wide bound;
  const Form *form;       /* The unknown itself, or the sum that the atom is about. */
  const Form *factors[2]; /* Of an unknown for a product. */
  unsigned width;         /* The product is taken modulo 2 to this power. */
  /* For an atom, the second half is for when it is false. */
  LazyClause *lazy_clauses[2][STAGES];
  bool expanded[2][STAGES];
  unsigned walk, depth; /* The last walk that reached it, and how far from the goal. */
  unsigned corrections, branchings;
  bool introduced; /* The hypotheses about it are among the candidates. */
} TheoryTerm;
typedef VECTOR(TheoryTerm *) TheoryTermVector;

typedef struct {
  TheoryTerm *node;
  Stage stage;
} Task;
typedef VECTOR(Task) TaskVector;

typedef struct {
  Lemma *lemma;
  unsigned depth;
} Root;

enum { LOW_BITS = 6 };

typedef struct {
  Terms *terms;
  const Hypotheses *hypotheses;
  Arena arena;
  Clauses clauses;
  Simplex simplex;
  TheoryTermVector atoms, unknowns; /* By number. A sum has no node. */
  Table literals, numbers, forms, values, keys, pairs;
  PartVector parts;
  LazyClause **lazy_clauses; /* Where new lazy clauses go. */

  VECTOR(Root) roots;
  TaskVector tasks[CDCL_REACH + 1]; /* By depth. */
  TheoryTermVector reached;
  unsigned walk, reach, asserted;
  bool cut_short, disturbed, refuted, inexact;
  bool has_low_bits; /* Some formula is about the last few bits of a word. */
  bool corrected;    /* Some model has got an operation wrong. */
  uint64_t most_work;

  TermVector candidates;
  Table offered;
  VECTOR(Hypothesis) assumed; /* Kept only for a listener. */
} SolverState;

static inline Wide wide_power(unsigned exponent) {
  return (Wide)1 << exponent;
}

static inline bool state_is_word(const Term *term) {
  return term->width > 0 && term->width <= 64;
}

static inline bool state_reached(const SolverState *state, const TheoryTerm *node) {
  return node && node->walk == state->walk;
}

/* The model gets this operation wrong, and no lemma will mend that. */
static inline void state_blame(SolverState *state, const TheoryTerm *node) {
  state->inexact |= node->depth <= CDCL_NEAR;
  state->cut_short = true;
}

static inline bool atoms_is_false(const SolverState *state, const TheoryTerm *node) {
  return clauses_value(&state->clauses, node->literal) < 0;
}

/* atoms.c */

TheoryTerm *atoms_atom(SolverState *state, TheoryTermKind kind, Term *term);
/* An unknown that starts at `value`, or as near to it as its limits allow. */
TheoryTerm *atoms_unknown(SolverState *state, TheoryTermKind kind, Wide least, Wide most, Wide step,
                          Wide value);
/* The place for what is kept under a key of so many bytes. It holds NULL at first. */
void **atoms_place(SolverState *state, const void *key, size_t size);
/* Further lazy clauses go to this stage of the node. Returns where they went before. */
LazyClause **atoms_direct(SolverState *state, TheoryTerm *node, bool negated, Stage stage);
void atoms_lemma(SolverState *state, unsigned count, const Literal *literals);
void atoms_attend(SolverState *state, const Form *form);

/* Cases come first and conclusions last. */
#define LEMMA(state, ...)                                                                          \
  do {                                                                                             \
    const Literal literals_[] = {__VA_ARGS__};                                                     \
    atoms_lemma(state, ARRAY_SIZE(literals_), literals_);                                          \
  } while (0)

/* forms.c */

/* Of `state->parts`, with the range that their own ranges give it. */
Form *form_of_parts(SolverState *state, Wide constant);
const Form *form_constant(SolverState *state, Wide value);
/* a + factor * b */
const Form *form_add(SolverState *state, const Form *a, Wide factor, const Form *b);
const Form *form_offset(SolverState *state, const Form *a, Wide offset);
/* One that is congruent to it modulo 2^width, with small factors. */
const Form *form_reduce(SolverState *state, const Form *form, unsigned width);
/* The one that is congruent to it and lies in the range of a signed or an unsigned number. */
const Form *form_wrap(SolverState *state, const Form *form, unsigned width, bool is_signed);
Wide form_estimate(SolverState *state, const Form *form);
Literal form_at_most(SolverState *state, const Form *a, const Form *b);
Literal form_equal(SolverState *state, const Form *a, const Form *b);
Literal form_congruent(SolverState *state, const Form *a, const Form *b, unsigned width);

/* words.c */

/* A form that is congruent to a word. New unknowns are signed or not as asked. Any other term gets
   an unknown that stands for it in equations alone. */
const Form *words_residue(SolverState *state, Term *term, bool is_signed);
const Form *words_value(SolverState *state, Term *term, bool is_signed);
/* Bits `low` to `low + width` of any form that is congruent to a word. */
const Form *words_field(SolverState *state, const Form *form, unsigned low, unsigned width,
                        bool is_signed);
/* That a node for a number has the value of a term. */
Literal words_is(SolverState *state, const TheoryTerm *node, Term *term);

/* tseitin.c */

Literal tseitin_literal(SolverState *state, Term *formula);
Literal tseitin_equal(SolverState *state, Term *a, Term *b);
void tseitin_expand(SolverState *state, const TheoryTerm *node, bool negated, Stage stage);

/* operations.c: the lazy clauses of an application that is not linear. */

void operations_expand(SolverState *state, const TheoryTerm *node, Stage stage);
/* Adds a lemma if the model gives the application a wrong value, and says so. */
bool operations_correct(SolverState *state, TheoryTerm *node);

/* arrays.c */

Literal arrays_identical(SolverState *state, Term *a, Term *b);
/* For a relation between two memories that is false. */
void arrays_expand_relation(SolverState *state, const TheoryTerm *node, Stage stage);
void arrays_expand_load(SolverState *state, const TheoryTerm *node, Stage stage);

/* congruence.c */

/* Adds the lemma that `conclusion` holds if two applications of one symbol have equal arguments. */
void congruence_lemma(SolverState *state, Term *a, Term *b, Literal conclusion);
/* Adds such lemmas where the model breaks them. Returns whether there were any. */
bool congruence_correct(SolverState *state);

/* relevancy.c */

/* Makes a root of the negated goal, or of a hypothesis. */
void relevancy_assume(SolverState *state, Term *formula, unsigned depth);
/* Notes that the answer may rest on a hypothesis. */
void relevancy_record(SolverState *state, Term *guard, Term *formula);
/* Assumes the hypotheses that the model breaks, and at most `open` that it leaves open. Returns
   whether there were any. */
bool relevancy_extend(SolverState *state, unsigned open);

#endif
