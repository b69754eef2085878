/* What an audit asks about, and how much of its terms the question shows. */
#ifndef CHECKER_AUDIT_CLAIM_H
#define CHECKER_AUDIT_CLAIM_H

#include "lctrs-core/theory/listener.h"

/* `left` is from redex_lay_out. */
typedef struct {
  Term *left, *right;
} Equation;
typedef VECTOR(Equation) EquationVector;

/* A rewrite, or else an entailment. */
typedef struct {
  Equation rewrite;
  /* The rewrites that built the right side. Each is a claim of its own, so assuming them leaves one
     step to check. */
  const Equation *inner;
  unsigned inner_count;

  Term *goal;
  const Hypothesis *hypotheses;
  unsigned hypothesis_count;
} Claim;

/* A claim with variables for the subterms that are not open. Whichever those are, it implies the
   claim. */
typedef struct {
  const Claim *claim;
  bool is_whole;      /* Every subterm is open, and no inner rewrite is assumed. */
  bool hides_numbers; /* Even literal words are variables, except for 0, 1 and -1. */
  Table marks;
  TermVector frontier;
  EquationVector assumed;
  unsigned level;
} Generalization;

/* Starts with the most general form that is likely to hold. */
void generalization_start(Generalization *general, const Claim *claim);
/* Opens more. False if it was whole already. */
bool generalization_deepen(Generalization *general);
bool generalization_is_open(const Generalization *general, const Term *term);
void generalization_free(Generalization *general);

#endif
