/* Propositional reasoning with conflict-driven learning. The caller makes the decisions. */
#ifndef LCTRS_ENTAIL_CDCL_CLAUSES_H
#define LCTRS_ENTAIL_CDCL_CLAUSES_H

#include "lctrs-core/term/term.h"

/* Twice the number of an atom, plus 1 if it is negated. Atom 0 is true. */
typedef unsigned Literal;
enum { ALWAYS, NEVER };
typedef VECTOR(Literal) LiteralVector;

/* A disjunction that holds. */
typedef struct Lemma {
  struct Lemma *next[2]; /* Among those that watch the same literal. */
  Literal watched[2];
  bool is_watched;
  unsigned count;
  Literal literals[];
} Lemma;

typedef struct {
  signed char value, last_value; /* 1, -1, or 0 for none. */
  bool marked;
  unsigned level;
  const Lemma *reason;
  Lemma *watchers[2];
} Atom;

/* Set `arena`, leave the rest zero, and add atom 0. */
typedef struct {
  Arena *arena;
  VECTOR(Atom) atoms;
  LiteralVector trail, learnt;
  VECTOR(unsigned) levels; /* Where each decision stands in the trail. */
  unsigned propagated;
} Clauses;

static inline int clauses_value(const Clauses *clauses, Literal literal) {
  int value = (int)clauses->atoms.items[literal / 2].value;
  return literal & 1 ? -value : value;
}

Literal clauses_add_atom(Clauses *clauses);
Lemma *clauses_lemma(Clauses *clauses, unsigned count, const Literal *literals);
/* Lets the lemma take part in propagation from now on. */
void clauses_watch(Clauses *clauses, Lemma *lemma);
/* With no reason, this is a decision. */
void clauses_assign(Clauses *clauses, Literal literal, const Lemma *reason);
/* A lemma whose literals are all false, or NULL. */
const Lemma *clauses_propagate(Clauses *clauses);
/* Learns from such a lemma and takes back decisions. The last literal of the trail is then new.
   False when no decision is to blame: the lemmas contradict each other. */
bool clauses_learn(Clauses *clauses, const Lemma *conflict);
void clauses_free(Clauses *clauses);

#endif
