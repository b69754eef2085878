/* What the parts of the search for a simulation share. It finds where each side's loops start a
   round (shapes.c), pairs those places (product.c), guesses what holds at each pair (snapshot.c,
   features.c, summaries.c), and weakens the guesses until they are inductive (induction.c). */
#ifndef LCTRS_SEARCH_SAMPLED_PRODUCT_H
#define LCTRS_SEARCH_SAMPLED_PRODUCT_H

#include "lctrs-core/search/numeric/hull.h"
#include "lctrs-core/search/sampled/sample.h"

/* A run that meets a node more often than this with no circularity in between needs one. */
enum { MAX_PASSES = 3 };

/* What has been seen of an integer term. */
typedef struct {
  Term *term;
  int64_t limits[2]; /* The least value of the term, and of its negation. */
  bool limited[2], seen;
  int64_t first, period;
} Range;

/* A candidate circularity: a pair of configurations with variables in the slots that vary, and all
   that has held of them so far. */
typedef struct {
  Term *sides[SIDES];
  SettingVector slots;
  TermVector columns; /* 1, the inputs, the Int slots, and then terms made of those. */
  unsigned first_slot, first_term;
  Hull hull;
  VECTOR(Range) ranges;
  TermVector facts;
  unsigned observations;
  Goal formula; /* With slots replaced by their definitions, where they have one. */
  Term *claim;  /* What the formula says of the slots. */
} Snapshot;

typedef struct {
  Sample *sample;
  Term *sides[SIDES];
} Visit;

/* A pair of places at which the two sides can be. */
typedef struct {
  unsigned number;
  unsigned strides[SIDES]; /* How many rounds each side starts until the next node. */
  bool decided;            /* The strides are chosen. */
  bool alone;              /* One side waits here, or has ended. */
  bool cut, dirty;         /* It has a circularity, and that has to be stepped again. */
  VECTOR(Visit) visits;
  double lateness; /* The sum over its visits of how far their runs had come. */
  Snapshot snapshot;
} Node;

typedef struct {
  Terms *terms;
  Solver *solver;
  Query *query;
  TermVector literals;
  TermVector inputs; /* The integer ones that the samples read. */
  VECTOR(Sample) samples;
  Table text;          /* The ground parts of the two programs. */
  Table shapes[2];     /* Of terms: coarse, and with the program text. */
  Table rounds[SIDES]; /* The coarse shapes at which a round starts. */
  VECTOR(Node *) nodes;
  Table nodes_by_shapes;
  bool summarise;
  Table summaries; /* Their symbols, by definition. */
  uint64_t steps;  /* Symbolic ones. */
  unsigned longest;
} Product;

/* shapes.c */

/* Stands for all that differ from the term in builtin values alone. With `text`, not in those of
   the programs. */
Term *shapes_of(Product *product, Term *term, bool text);
void shapes_find_rounds(Product *product);
bool shapes_starts_round(Product *product, int side, Term *configuration);

/* product.c */

/* The node of two configurations, made if need be. NULL stands for a side that has not moved. */
Node *product_node(Product *product, Term *const *sides);
/* Makes the nodes that the samples visit. In lockstep, every stride is 1. */
void product_align(Product *product, bool lockstep);
void product_forget_nodes(Product *product);

/* snapshot.c */

/* Makes a slot of each place where the configurations differ from the snapshot's. False when they
   differ in more than builtin values. */
bool snapshot_widen(Product *product, Node *node, Term *const *sides);
/* Starts the guesses afresh, from the node's visits. */
void snapshot_guess(Product *product, Node *node);
/* Maps each slot's variable to what the configurations have there. The caller frees it. */
Table snapshot_values(Terms *terms, const Snapshot *snapshot, Term *const *sides);
/* Withdraws what fails for these values in the solver's last model. Returns whether any did. */
bool snapshot_weaken(Product *product, Snapshot *snapshot, Table *values);
void snapshot_free(Snapshot *snapshot);

/* features.c: adds the columns, ranges and facts that the next rounds from `sides` suggest. */
void features_collect(Product *product, Node *node, Term *const *sides);

/* One side's loop. The tables give values to the variables of its slots, or are empty. */
typedef struct {
  Table first, next; /* On entry, and after one more round. */
  Term *again;       /* The condition for that round. */
} Round;

/* summaries.c: adds columns for the values that slots will have when the loop ends. */
void summaries_collect(Product *product, Snapshot *snapshot, Round *round);

/* induction.c */

typedef struct {
  Term *configuration, *constraint;
  unsigned steps;
  bool ended;
} Position;
typedef VECTOR(Position) PositionVector;

/* Where a side may be once it has started so many rounds, or has ended. The caller frees it. */
PositionVector induction_look_ahead(Product *product, int side, Term *from, unsigned rounds);
/* Weakens the snapshots until each is kept by every step. False if it gives up. */
bool induction_settle(Product *product);

#endif
