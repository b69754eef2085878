/* What the parts of the decision procedure share. docs/deciding.md describes it.

   Soundness rests on one thing: each lemma is true whatever the variables and the uninterpreted
   symbols stand for, or is a hypothesis. Which lemmas are made, and when, affects only what is
   proved. */
#ifndef LCTRS_ENTAIL_CDCL_STATE_H
#define LCTRS_ENTAIL_CDCL_STATE_H

#include "lctrs-core/entail/cdcl/decide.h"
#include "lctrs-core/entail/cdcl/simplex.h"

/* An integer: a constant plus multiples of unknowns. It lies from `least` to `most`. */
typedef struct {
  Wide constant, least, most;
  unsigned count;
  const Part *parts;
} Form;

/* Either a lemma to satisfy, or a form whose unknowns matter. */
typedef struct Duty {
  Lemma *lemma;
  const Form *form;
  struct Duty *next;
} Duty;

typedef enum {
  NODE_FORMULA,   /* An atom for a term. */
  NODE_IDENTICAL, /* An atom: two memories have the same bytes and the same readers. */
  NODE_AT_MOST,   /* An atom: an unknown is at most a bound. */
  NODE_EQUAL,     /* An atom: an unknown is the bound. */
  NODE_NUMBER,    /* An unknown for the value of a term. */
  NODE_AUXILIARY  /* An atom or an unknown whose duties are all given when it is made. */
} NodeKind;

/* A node's duties come in stages, from its definition to what seldom helps. */
typedef enum { STAGE_DEFINITION, STAGE_OPERANDS, STAGE_DETAILS, STAGES } Stage;

typedef struct {
  NodeKind kind;
  bool is_signed;
  Term *term, *other;
  Literal literal;  /* Of an atom. */
  unsigned unknown; /* Its own, or the one that it bounds. */
  Wide bound;
  const Form *form;       /* The unknown itself, or the sum that the atom is about. */
  const Form *factors[2]; /* Of an unknown for a product. */
  unsigned width;         /* The product is taken modulo 2 to this power. */
  /* For an atom, the second half is for when it is false. */
  Duty *duties[2][STAGES];
  bool expanded[2][STAGES];
  unsigned walk, depth; /* The last walk that reached it, and how far from the goal. */
  unsigned corrections, branchings;
  bool introduced; /* The hypotheses about it are among the candidates. */
} Node;
typedef VECTOR(Node *) NodeVector;

typedef struct {
  Node *node;
  Stage stage;
} Task;
typedef VECTOR(Task) TaskVector;

typedef struct {
  Lemma *lemma;
  unsigned depth;
} Root;

/* An operation that a model gets wrong is blamed only if it is NEAR the goal. */
enum { MAX_REACH = 250, NEAR = 12, LOW_BITS = 6 };

typedef struct {
  Terms *terms;
  const Hypotheses *hypotheses;
  Arena arena;
  Clauses clauses;
  Simplex simplex;
  NodeVector atoms, unknowns; /* By number. A sum has no node. */
  Table literals, numbers, forms, values, keys, pairs;
  PartVector parts;
  Duty **duties; /* Where new duties go. */

  VECTOR(Root) roots;
  TaskVector tasks[MAX_REACH + 1]; /* By depth. */
  NodeVector reached;
  unsigned walk, reach, asserted;
  bool cut_short, disturbed, refuted, inexact;
  bool has_low_bits; /* Some formula is about the last few bits of a word. */
  bool corrected;    /* Some model has got an operation wrong. */
  uint64_t most_work;

  TermVector candidates;
  Table offered;
} Tableau;

static inline Wide wide_power(unsigned exponent) {
  return (Wide)1 << exponent;
}

static inline bool tableau_is_word(const Term *term) {
  return term->width > 0 && term->width <= 64;
}

static inline bool tableau_reached(const Tableau *tableau, const Node *node) {
  return node && node->walk == tableau->walk;
}

/* The model gets this operation wrong, and no lemma will mend that. */
static inline void tableau_blame(Tableau *tableau, const Node *node) {
  tableau->inexact |= node->depth <= NEAR;
  tableau->cut_short = true;
}

static inline bool nodes_is_false(const Tableau *tableau, const Node *node) {
  return clauses_value(&tableau->clauses, node->literal) < 0;
}

/* nodes.c */

Node *nodes_atom(Tableau *tableau, NodeKind kind, Term *term);
/* An unknown that starts at `value`, or as near to it as its limits allow. */
Node *nodes_unknown(Tableau *tableau, NodeKind kind, Wide least, Wide most, Wide step, Wide value);
/* The place for what is kept under a key of so many bytes. It holds NULL at first. */
void **nodes_place(Tableau *tableau, const void *key, size_t size);
/* Further duties go to this stage of the node. Returns where they went before. */
Duty **nodes_direct(Tableau *tableau, Node *node, bool negated, Stage stage);
void nodes_lemma(Tableau *tableau, unsigned count, const Literal *literals);
void nodes_attend(Tableau *tableau, const Form *form);

/* Cases come first and conclusions last. */
#define LEMMA(tableau, ...)                                                                        \
  do {                                                                                             \
    const Literal literals_[] = {__VA_ARGS__};                                                     \
    nodes_lemma(tableau, ARRAY_SIZE(literals_), literals_);                                        \
  } while (0)

/* forms.c */

/* Of `tableau->parts`, with the range that their own ranges give it. */
Form *form_of_parts(Tableau *tableau, Wide constant);
const Form *form_constant(Tableau *tableau, Wide value);
/* a + factor * b */
const Form *form_add(Tableau *tableau, const Form *a, Wide factor, const Form *b);
const Form *form_offset(Tableau *tableau, const Form *a, Wide offset);
/* One that is congruent to it modulo 2^width, with small factors. */
const Form *form_reduce(Tableau *tableau, const Form *form, unsigned width);
/* The one that is congruent to it and lies in the range of a signed or an unsigned number. */
const Form *form_wrap(Tableau *tableau, const Form *form, unsigned width, bool is_signed);
Wide form_estimate(Tableau *tableau, const Form *form);
Literal form_at_most(Tableau *tableau, const Form *a, const Form *b);
Literal form_equal(Tableau *tableau, const Form *a, const Form *b);
Literal form_congruent(Tableau *tableau, const Form *a, const Form *b, unsigned width);

/* numbers.c */

/* A form that is congruent to a word. New unknowns are signed or not as asked. Any other term gets
   an unknown that stands for it in equations alone. */
const Form *numbers_residue(Tableau *tableau, Term *term, bool is_signed);
const Form *numbers_value(Tableau *tableau, Term *term, bool is_signed);
/* Bits `low` to `low + width` of any form that is congruent to a word. */
const Form *numbers_field(Tableau *tableau, const Form *form, unsigned low, unsigned width,
                          bool is_signed);
/* That a node for a number has the value of a term. */
Literal numbers_is(Tableau *tableau, const Node *node, Term *term);

/* formulas.c */

Literal formulas_literal(Tableau *tableau, Term *formula);
Literal formulas_equal(Tableau *tableau, Term *a, Term *b);
void formulas_expand(Tableau *tableau, const Node *node, bool negated, Stage stage);

/* operations.c: the duties of an application that is not linear. */

void operations_expand(Tableau *tableau, const Node *node, Stage stage);
/* Adds a lemma if the model gives the application a wrong value, and says so. */
bool operations_correct(Tableau *tableau, Node *node);

/* memories.c */

Literal memories_identical(Tableau *tableau, Term *a, Term *b);
/* For a relation between two memories that is false. */
void memories_expand_relation(Tableau *tableau, const Node *node, Stage stage);
void memories_expand_load(Tableau *tableau, const Node *node, Stage stage);

/* congruence.c */

/* Adds the lemma that `conclusion` holds if two applications of one symbol have equal arguments. */
void congruence_lemma(Tableau *tableau, Term *a, Term *b, Literal conclusion);
/* Adds such lemmas where the model breaks them. Returns whether there were any. */
bool congruence_correct(Tableau *tableau);

/* choosing.c */

/* Makes a hypothesis of a formula, unless it is one already. */
void choosing_assume(Tableau *tableau, Term *formula, unsigned depth);
/* Assumes the hypotheses that the model breaks, and at most `open` that it leaves open. Returns
   whether there were any. */
bool choosing_extend(Tableau *tableau, unsigned open);

#endif
