/* Whether one side of a request (stack.h) stays within its `max_depth`. */
#ifndef CHECKER_DEPTH_DEPTH_H
#define CHECKER_DEPTH_DEPTH_H

#include "checker/program/call_graph.h"
#include "checker/program/link.h"
#include "lctrs-core/proof/refinement.h"

/* depth.c */

/* The kernel's run on the claim that a linked program never overflows. */
typedef struct {
  Query query;
  Refinement run;
} Survey;

/* Returns whether the claim is proved. The survey is to be freed either way. */
bool depth_survey(Survey *survey, const Link *link, int side, Language language, Term *order);
void depth_survey_free(Survey *survey);
/* Releases all terms, so that the failure of one attempt does not spoil the next. */
void depth_start_afresh(Checker *checker);
/* Adds to the request the heights that it finds on the way. */
bool depth_prove(Checker *checker, json_t *request, int side);

/* measures.c: gives the request the heights of recursions that their arguments limit. A height past
   the limit may be left unbounded. */
void measures_bound(Checker *checker, json_t *request, int side);

/* overflow.c */

typedef struct {
  json_t *input;      /* {arguments, environment}, as in a counterexample. NULL if none is found. */
  json_t *call;       /* The entry of the call that holds most of the frames. */
  bool other_returns; /* On this input, the other side comes to an end within the limit. */
} Overflow;

/* The smallest input found on which a side overflows. The caller frees the two objects. */
Overflow overflow_find(Checker *checker, const json_t *request, int side);

/* blame.c */

/* Gives an outcome the `reason` why the heights prove nothing, and blames a call if it can. */
void blame_heights(const json_t *request, int side, json_t *outcome);
/* Gives an outcome the number of a `call`, and a `note` on it. */
void blame_call(const json_t *call, json_t *outcome);

#endif
