/* What is to be proved, with the circularities offered for it. */
#ifndef LCTRS_QUERY_QUERY_H
#define LCTRS_QUERY_QUERY_H

#include "lctrs-core/rewrite/rule.h"

enum { LEFT, RIGHT, SIDES };

/* A simulation formula: P is simulated by Q if the constraint holds. */
typedef struct {
  Term *sides[SIDES];
  Term *constraint;
  Term *measure; /* A list of Int that falls while only the right side moves, or NULL. */
} Goal;
typedef VECTOR(Goal) GoalVector;

/* A value for a position (position.h) of one side. */
typedef struct {
  int side;
  Term *position, *value;
} Binding;
typedef VECTOR(Binding) BindingVector;

/* Within a loop, one term is written for another. The two must be equal in every iteration. */
typedef struct {
  Term *from, *to;
} RewriteLemma;
typedef VECTOR(RewriteLemma) RewriteLemmaVector;

/* A circularity at a pair of control points. It relates the configurations with which the two
   sides first arrive there, changed at the positions in `bindings`. Its own variables are those
   that are new and that some binding holds alone, as the upper part of an overlay, or under
   splices. */
typedef struct {
  Term *points[SIDES];   /* No right point: the right side waits until the left leaves the loop. */
  Term *ordinal;         /* If given, it serves only where the order has this after the head. */
  Term *counter;         /* A new variable for the number of iterations so far, or NULL. */
  BindingVector entries; /* Variables that stand for the values of positions on arrival. */
  BindingVector bindings;
  /* Unless NULL, a side enters only `when`, and iterates only while, these hold. Otherwise it
     waits for the head to come again in its order. */
  Term *when[SIDES], *whiles[SIDES];
  TermVector invariants;
  RewriteLemmaVector lemmas;
  Term *last;         /* What the counter is when a side leaves on one of the `endings`, or NULL. */
  TermVector endings; /* Conditions. */
  TermVector
      measures; /* One of these decreases in every iteration. Needed if there is no right point. */
} Circularity;
typedef VECTOR(Circularity) CircularityVector;

typedef enum { QUERY_FULL, QUERY_PARTIAL, QUERY_REFINEMENT, QUERY_RUN } QueryKind;

typedef struct {
  const char *name, *file;
  unsigned line;
  QueryKind kind;
  bool both_ways, expect_failure, bound_given;
  Language languages[SIDES];
  GoalVector goals;  /* G: the claim first, then its circularities. */
  GoalVector bases;  /* B */
  GoalVector axioms; /* For printing: those of the functions that the search has made up. */
  /* The control points in the order in which to run them, as a list in which each loop is a list
     that starts with its head. Configurations that meet at a point are merged. NULL: no merging. */
  Term *orders[SIDES];
  CircularityVector loops;
  unsigned bound, effort;
} Query;

/* Appends the values and formulas that the loop states. */
void circularity_terms(const Circularity *loop, TermVector *all);
void circularity_free(Circularity *loop);
void query_free_loops(Query *query);
void query_free(Query *query);
/* A list of the variables in the arguments of the two semantics. Each has one value throughout a
   proof, so no formula or loop may take it for its own. */
Term *query_parameters(Terms *terms, const Query *query);
/* What the query claims, with no certificate, in vectors that a search on it cannot change. Free it
   with query_free. */
Query query_claim(const Query *query);
/* The same query with its sides exchanged. It must have no loops. Free it with query_free. */
Query query_mirror(const Query *query);

#endif
