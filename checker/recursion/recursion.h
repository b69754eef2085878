/* Turns the last calls of a recursive function into jumps (semantics/recursion.lctrs). */
#ifndef CHECKER_RECURSION_RECURSION_H
#define CHECKER_RECURSION_RECURSION_H

#include "checker/program/code.h"

/* A call whose result x may only be used to return addend + factor * x. */
typedef struct {
  Term *block;
  Term *code;            /* From the call to the end of the block. */
  Term *addend, *factor; /* NULL for 0 and for 1. */
} LastCall;

/* Set the fields above `calls`, and leave the rest zero. */
typedef struct {
  const Problem *problem;
  Term *program, *context;
  Names names; /* Under which the function calls itself. */
  VECTOR(LastCall) calls;
} Recursion;

/* What a program that is made of a recursion does with its last calls. */
typedef enum {
  ARITHMETIC_WRAPPING, /* Computes a and m first, and wraps around. */
  ARITHMETIC_EXACT     /* Computes with signed numbers that must not overflow. */
} Arithmetic;

/* last_calls.c: guesses. Nothing there is trusted. */

bool last_calls_is_recursive(const Recursion *recursion, const Term *statement);
void last_calls_find(Recursion *recursion);

/* folding.c */

/* Drops the last calls to which the rule does not apply. */
void folding_screen(Recursion *recursion);
bool folding_accumulates(const Recursion *recursion);
/* The program with its last calls in the form that the rule is about. */
Term *folding_normal_form(const Recursion *recursion, Arithmetic arithmetic);
/* The loop that the normal form amounts to. It may leave in a local what the last iteration put
   there, unless it is to be no more defined than the recursion. */
Term *folding_fold(const Recursion *recursion, Arithmetic arithmetic, bool clears_locals);
/* The code, after statements that make the function's own locals uninitialized. */
Term *folding_clear_locals(const Recursion *recursion, Term *code);
/* The arguments of a recursive call, as the parameters get them. NULL if their numbers differ. */
Term *folding_arguments(const Recursion *recursion, const Term *call);

/* recursion.c */

/* The ordinary pairs that a proof rests on, the last first. They last until the next request. */
typedef struct ChainStep {
  Pair pair;
  DerivedRules rules; /* That its own proof uses, or of which it is a premise. */
  const struct ChainStep *earlier;
} ChainStep;

/* A proof in several steps. */
typedef struct {
  const Problem *problem;
  const ChainStep *steps;
} Chain;

/* Whether one program is proved to refine another. If so, that becomes a step, as a premise of
   the rule. */
bool recursion_lemma(Chain *chain, DerivedRule rule, Term *before, Term *after);
/* Decides a pair whose functions call themselves. */
Outcome recursion_decide(Checker *checker, const Pair *pair);

/* growth.c: whether the function is proved to be one for which ARITHMETIC_EXACT may be folded. */
bool growth_prove(const Recursion *recursion, Chain *chain);

/* climbing.c: loops that count up and can take the place of one side, if any. The caller frees the
   vector. */
TermVector climbing_loops(const Recursion *recursion, Chain *chain, int side);

#endif
