/* Makes one program of a request's functions, to be run with frames (semantics/frames.lctrs).

   The functions are the request's own and its `bodies`. If it has `calls`, they say what each call
   becomes; see stack.h. Otherwise each call of one of those functions takes a frame, and any other
   is an event. Only those that the start reaches are linked, unless the request says `whole`. */
#ifndef CHECKER_PROGRAM_LINK_H
#define CHECKER_PROGRAM_LINK_H

#include "checker/program/code.h"

enum { LINK_MAX_POINTS = 6000 };

typedef struct {
  Problem problem; /* Its programs are the linked ones, and it has no orders. */
  json_t *request;
  json_t *calls;        /* The entries of the request's `calls`, by the numbers of their sites. */
  Term *graphs[SIDES];  /* By block: its jumps and tail calls, as jumps. */
  Table callees[SIDES]; /* By block: [number, entry] for each call that takes a frame. */
  Term *start;          /* The block at which a run starts. */
  unsigned regions;     /* How many locals of a frame can be reached through pointers. */
  unsigned first_depth;
} Link;

/* Given the name of a function, the run starts there, and no call is a tail call. False if the
   request cannot be read. The link is to be freed either way. */
bool link_start(Link *link, Checker *checker, const json_t *request, const char *start);
/* The control points of runs with up to `depth` frames, under Descending or else under Frames. NULL
 * if they are more than `most`. */
Term *link_order(const Link *link, int side, unsigned depth, bool descending, unsigned most);
/* The name by which `invoke` knows a function. */
Term *link_routine(Terms *terms, const char *function);
void link_free(Link *link);

/* A semantics of semantics/stack.lctrs. Frames has no use for the limit. */
Language link_language(Checker *checker, const char *name, unsigned limit);
/* A new list of the widths of a request's parameters, and the reverse. */
json_t *link_widths(const json_t *request);
json_t *link_parameters(const json_t *widths);

#endif
