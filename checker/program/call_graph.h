/* The calls between the functions of a claim about depth, and the heights that they allow. A
   function's height is the most frames that it holds at once, its own included. Functions are given
   by their index among the claim's callers. */
#ifndef CHECKER_PROGRAM_CALL_GRAPH_H
#define CHECKER_PROGRAM_CALL_GRAPH_H

#include "checker/protocol/pair.h"

enum { GRAPH_UNBOUNDED = 1 << 30 };

/* One side of a pair that has a claim about depth. The heights that are known apart from the graph
   are taken as given. 0 stands for none. */
typedef struct {
  const Pair *pair;
  int side;
  unsigned *known;          /* By function. */
  unsigned *known_at_calls; /* By the number of a callee. */
} CallGraph;

/* What the graph allows. The owner frees `of`. */
typedef struct {
  const CallGraph *graph;
  unsigned *of;
} Heights;

/* No height is known yet. */
CallGraph graph_new(Arena *arena, const Pair *pair, int side);
/* Whether some bounded height is known apart from the graph. */
bool graph_has_known(const CallGraph *graph);
/* The name of the pair's own function. */
const char *graph_root_name(const Pair *pair);
/* Its index, or NO_CALLER. */
int graph_root(const CallGraph *graph);
unsigned graph_size(const CallGraph *graph);
/* NULL for NO_CALLER. */
const Calls *graph_calls(const CallGraph *graph, int function);
/* How many frames a call adds to those of its caller while the callee runs. */
unsigned graph_added(const Call *call);
/* By function, whether this one reaches it by one call or more. The caller frees them. */
bool *graph_reached(const CallGraph *graph, int function);
bool graph_reaches(const CallGraph *graph, int from, int to);

Heights graph_heights(const CallGraph *graph);
unsigned graph_height(const Heights *heights, const Callee *callee);
/* The most frames that a call adds, with those of all that its callee calls. */
unsigned graph_reach(const Heights *heights, const Call *call);
/* The frames that count against the pair's own function. */
unsigned graph_depth(const Heights *heights);
/* Whether the heights are within the claim. */
bool graph_fits(const CallGraph *graph);

#endif
