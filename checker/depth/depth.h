/* Whether one side of a pair stays within the depth that it claims. */
#ifndef CHECKER_DEPTH_DEPTH_H
#define CHECKER_DEPTH_DEPTH_H

#include "checker/program/call_graph.h"
#include "checker/program/link.h"
#include "lctrs-core/tactics/refinement.h"

/* depth.c */

/* The kernel's run on the claim that a linked program never overflows. */
typedef struct {
  Query query;
  Refinement run;
} DepthProof;

/* Returns whether the claim is proved. The proof is to be freed either way. */
bool depth_prove(DepthProof *proof, const Link *link, int side, Language language, Term *order);
void depth_proof_free(DepthProof *proof);
/* Releases all terms, so that the failure of one attempt does not spoil the next. */
void depth_start_afresh(Checker *checker);
/* The claim is proved, or else refuted, or else a call is blamed. Terms are released. */
DepthOutcome depth_decide(Checker *checker, const Pair *pair, int side);

/* measures.c: makes the heights known of recursions that their arguments limit. A height past the
   limit may be left unbounded. */
void measures_bound(Checker *checker, const CallGraph *graph);

/* overflow.c: the smallest input found on which the side overflows, with the call that holds most
   of the frames. If there is none, the outcome is zero. */
DepthOutcome overflow_find(Checker *checker, const CallGraph *graph);

/* blame.c: why the heights prove nothing, with a call to blame if there is one. */
DepthOutcome blame_heights(Checker *checker, const CallGraph *graph);

#endif
