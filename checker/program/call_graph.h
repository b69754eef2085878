/* The calls between the functions of a request (stack.h), and the heights that they allow. */
#ifndef CHECKER_PROGRAM_CALL_GRAPH_H
#define CHECKER_PROGRAM_CALL_GRAPH_H

#include "checker/support/json.h"

#include <stdbool.h>

/* A function's height is the most frames that it holds at once, its own included. */
enum { GRAPH_UNBOUNDED = 1 << 30 };

/* The name of the request's own function. */
const char *graph_root(const json_t *request);
/* The entries of `calls` for a function, as it is on one side. */
const json_t *graph_calls(const json_t *request, int side, const char *function);
/* How many frames a call adds to those of its caller while the callee runs. */
unsigned graph_added(const json_t *call);
/* A new object with each function's height. Those in the request's `heights` are taken as given,
   and so is the `height` of a callee. */
json_t *graph_heights(const json_t *request, int side);
/* The frames that count against the request's function. */
long graph_depth(const json_t *request, const json_t *heights);
/* Whether the heights are within the request's `max_depth`. */
bool graph_fits(const json_t *request, int side);
/* A new object whose keys are the functions that one reaches by one call or more. */
json_t *graph_reached(const json_t *request, int side, const char *function);
/* The height of an entry of a call's `callees`. */
unsigned graph_height(const json_t *heights, const json_t *callee);
/* The most frames that a call adds, with those of all that its callee calls. */
unsigned graph_reach(const json_t *heights, const json_t *call);

#endif
