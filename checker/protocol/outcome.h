/* What a worker finds out about a pair. These are plain values: what they point to lasts until the
   next request (checker_keep). */
#ifndef CHECKER_PROTOCOL_OUTCOME_H
#define CHECKER_PROTOCOL_OUTCOME_H

#include "checker/protocol/pair.h"
#include "checker/protocol/verdict.h"

typedef struct {
  const char *name, *value;
} NamedValue;

typedef LIST(NamedValue) NamedValues;

/* The inputs of a run, in the source's terms. */
typedef struct {
  NamedValues arguments, environment;
} Inputs;

/* A lowered statement of `after`, by its index in its block. */
typedef struct {
  const char *block; /* NULL if it is not known. */
  unsigned index;
} Location;

/* Inputs on which the two sides were replayed, and `after` was wrong. */
typedef struct {
  Inputs inputs;
  const char *results[SIDES];
  const char *fault;      /* The undefined behaviour of `after`. NULL if it ends differently. */
  Location location;      /* Of that. */
  const char *reproducer; /* A C program, or NULL. */
} Counterexample;

/* The verdict follows from the reason. Zeroed, an outcome is `unknown`. */
typedef struct {
  Reason reason;
  const char *detail; /* For a reason that has no text of its own. */
  /* What a partial proof leaves open: a definedness condition of `after`, or NULL; termination. */
  const char *open_condition;
  bool is_termination_open;
  DerivedRules rules; /* That a proof, or a partial one, rests on. */
  const Counterexample *counterexample;
  const char *obligation; /* The first that failed, in words, or NULL. */
  Location location;
  const char *searched; /* How far refutation got in vain, or NULL. */
  bool is_unreached;    /* It tried, and none of its runs got through the changed code. */
} Outcome;

static inline Verdict outcome_verdict(Outcome outcome) {
  return reason_verdict(outcome.reason);
}

static inline bool outcome_is_proved(Outcome outcome) {
  return outcome_verdict(outcome) == VERDICT_PROVED;
}

/* Whether it is `unknown` or `partial`, so that more work may change it. */
static inline bool outcome_is_open(Outcome outcome) {
  return verdict_is_open(outcome_verdict(outcome));
}

/* What became of a claim about depth, on one side. */
typedef struct {
  bool fits;
  DerivedRules rules;     /* That show it. */
  const Inputs *overflow; /* On which it overflows, or NULL. */
  bool other_returns;     /* On those, the other side comes to an end within the limit. */
  const char *obstacle;   /* Why neither is shown. */
  const Call *blamed;     /* May be NULL. */
} DepthOutcome;

#endif
