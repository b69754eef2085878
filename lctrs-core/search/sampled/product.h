/* What the parts of the search for a simulation share. It finds where each side's loops start an
   iteration (shapes.c), pairs those places (product.c), guesses what holds at each pair
   (conjectures.c, features.c, summaries.c), and weakens the guesses until they are inductive
   (induction.c). */
#ifndef LCTRS_SEARCH_SAMPLED_PRODUCT_H
#define LCTRS_SEARCH_SAMPLED_PRODUCT_H

#include "lctrs-core/search/numeric/hull.h"
#include "lctrs-core/search/sampled/sample.h"

/* What has been seen of an integer term. */
typedef struct {
  Term *term;
  int64_t limits[2]; /* The least value of the term, and of its negation. */
  bool limited[2], seen;
  int64_t first, period;
} Range;

/* A candidate circularity: a pair of configurations with variables in the positions that vary, and
   all that has held of them so far. */
typedef struct {
  Term *sides[SIDES];
  BindingVector positions;
  TermVector columns; /* 1, the inputs, the Int positions, and then terms made of those. */
  unsigned first_position, first_term;
  Hull hull;
  VECTOR(Range) ranges;
  TermVector facts;
  unsigned observations;
  Goal formula; /* With positions replaced by their definitions, where they have one. */
  Term *claim;  /* What the formula says of the positions. */
} Conjecture;

typedef struct {
  Sample *sample;
  Term *sides[SIDES];
} Visit;

/* A pair of places at which the two sides can be. */
typedef struct {
  unsigned number;
  unsigned unroll_factors[SIDES]; /* How many iterations each side starts until the next vertex. */
  bool decided;                   /* The unroll factors are chosen. */
  bool alone;                     /* One side waits here, or has ended. */
  bool cut, dirty;                /* It has a circularity, and that has to be stepped again. */
  VECTOR(Visit) visits;
  double lateness; /* The sum over its visits of how far their runs had come. */
  Conjecture conjecture;
} Vertex;

typedef struct {
  Terms *terms;
  Solver *solver;
  Query *query;
  TermVector literals;
  TermVector inputs; /* The integer ones that the samples read. */
  VECTOR(Sample) samples;
  Table text;              /* The ground parts of the two programs. */
  Table shapes[2];         /* Of terms: coarse, and with the program text. */
  Table iterations[SIDES]; /* The coarse shapes at which an iteration starts. */
  VECTOR(Vertex *) vertices;
  Table vertices_by_shapes;
  bool summarise;
  Table summaries; /* Their symbols, by definition. */
  uint64_t steps;  /* Symbolic ones. */
  unsigned longest;
} Product;

/* shapes.c */

/* Stands for all that differ from the term in builtin values alone. With `text`, not in those of
   the programs. */
Term *shapes_of(Product *product, Term *term, bool text);
void shapes_find_iterations(Product *product);
bool shapes_starts_iteration(Product *product, int side, Term *configuration);

/* product.c */

/* The vertex of two configurations, made if need be. NULL stands for a side that has not moved. */
Vertex *product_vertex(Product *product, Term *const *sides);
/* Makes the vertices that the samples visit. In lockstep, every unroll factor is 1. */
void product_align(Product *product, bool lockstep);
void product_forget_vertices(Product *product);

/* conjectures.c */

/* Makes a position of each place where the configurations differ from the conjecture's. False when
   they differ in more than builtin values. */
bool conjecture_widen(Product *product, Vertex *vertex, Term *const *sides);
/* Starts the guesses afresh, from the vertex's visits. */
void conjecture_guess(Product *product, Vertex *vertex);
/* Maps each position's variable to what the configurations have there. The caller frees it. */
Table conjecture_values(Terms *terms, const Conjecture *conjecture, Term *const *sides);
/* Drops what fails for these values in the solver's last model. Returns whether any did. */
bool conjecture_weaken(Product *product, Conjecture *conjecture, Table *values);
void conjecture_free(Conjecture *conjecture);

/* features.c: adds the columns, ranges and facts that the next iterations from `sides` suggest. */
void features_collect(Product *product, Vertex *vertex, Term *const *sides);

/* One side's loop. The tables give values to the variables of its positions, or are empty. */
typedef struct {
  Table first, next; /* On entry, and after one more iteration. */
  Term *again;       /* The condition for that iteration. */
} Iteration;

/* summaries.c: adds columns for the values that positions will have when the loop ends. */
void summaries_collect(Product *product, Conjecture *conjecture, Iteration *iteration);

/* induction.c */

typedef struct {
  Term *configuration, *constraint;
  unsigned steps;
  bool ended;
} Position;
typedef VECTOR(Position) PositionVector;

/* Where a side may be once it has started so many iterations, or has ended. The caller frees it. */
PositionVector induction_look_ahead(Product *product, int side, Term *from, unsigned iterations);
/* Weakens the conjectures until each is kept by every step. False if it gives up. */
bool induction_weaken(Product *product);

#endif
