/* Makes one program of a pair's functions, to be run with frames (semantics/frames.lctrs).

   The functions are the pair's own and its bodies. If it has a claim about depth, the calls there
   say what each call becomes. Otherwise each call of one of those functions takes a frame, and any
   other is an event. */
#ifndef CHECKER_PROGRAM_LINK_H
#define CHECKER_PROGRAM_LINK_H

#include "checker/program/call_graph.h"
#include "checker/program/code.h"

/* Set the fields above `problem`, and leave the rest zero. A link that has started may not move. */
typedef struct {
  const Pair *source;
  const CallGraph
      *graph; /* With the heights known so far. NULL unless there is a claim about depth. */
  const char *first_function; /* If not NULL, runs start there, and no call is a tail call. */
  bool is_whole; /* All functions are linked, and not only those that the start reaches. */

  Problem problem; /* Its programs are the linked ones, and it has no orders. */
  Pair pair;
  VECTOR(const Call *) calls; /* By the numbers of their sites. NULL with no claim about depth. */
  Term *graphs[SIDES];        /* By block: its jumps and tail calls, as jumps. */
  Table callees[SIDES];       /* By block: [number, entry] for each call that takes a frame. */
  Term *start;                /* The block at which a run starts. */
  unsigned regions;           /* How many locals of a frame can be reached through pointers. */
  unsigned first_depth;
} Link;

/* False if the pair cannot be read. The link is to be freed either way. */
bool link_start(Link *link, Checker *checker);
/* The control points of runs with up to `depth` frames, under Descending or else under Frames. NULL
 * if they are more than `most`. */
Term *link_order(const Link *link, int side, unsigned depth, bool descending, unsigned most);
/* The name by which `invoke` knows a function. */
Term *link_routine(Terms *terms, const char *function);
void link_free(Link *link);

/* A semantics of semantics/stack.lctrs. Frames has no use for the limit. */
Language link_language(Checker *checker, const char *name, unsigned limit);

#endif
