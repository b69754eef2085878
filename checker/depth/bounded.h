/* Requests about recursion and the depth of the stack. They have these fields beside those of
   checker.h:

     self      the names under which the function calls itself
     lent      for each local, whether its address goes only to callees that do not keep it
     observer  what can see that the pass has changed the depth of the stack
     stack     a request about depth, for both sides of the pair

   A request about depth has `self`, and `bodies` for the functions that have a lowering. If its own
   has none, it has no `before`.

     max_depth    the number of frames
     inlined      the function's frame is its caller's, and does not count
     calls        by function, a list of all the calls that it may make
     calls_after  the function's own list after the pass

   A call is {number, tail, callees, open, direct, block, target, ordinal, count, caller, why,
   unsupported}. It is the statement of `block` that calls `target`, after `ordinal` others of the
   `count` that do; with no such statement, it may come at any time. It goes to one of `callees` or,
   if it is `open`, to any function. A callee is {name, object, function}, with no `function` if it
   is outside the file. The last three fields are for messages.

   The outcome is `proved`, or has either a `reason` or an `input` that overflows. It may have the
   number of a `call` to blame, with a `note`. */
#ifndef CHECKER_DEPTH_BOUNDED_H
#define CHECKER_DEPTH_BOUNDED_H

#include "checker/program/checker.h"

/* A new outcome for a request about depth. */
json_t *bounded_check(Checker *checker, const json_t *request);
/* The `stack` of a record, for a pair that has this verdict with an unbounded stack. */
json_t *bounded_compare(Checker *checker, const json_t *request, const char *verdict);

#endif
