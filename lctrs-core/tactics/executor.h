/* The symbolic executor: applies Step and Merge to one side of a refinement. It runs a
   deterministic configuration through its control points in a given order, and merges the states
   that meet. */
#ifndef LCTRS_TACTICS_EXECUTOR_H
#define LCTRS_TACTICS_EXECUTOR_H

#include "lctrs-core/kernel/kernel.h"

/* A branch of the kernel's, with copies of its first fields. One with no instance has no path. */
typedef struct {
  Term *configuration;
  const Path *path;
  Scope scope;
  const Branch *branch;
} State;
typedef VECTOR(State) StateVector;

/* Takes up the branch that a rule has left in `state`. */
static inline void state_update(State *state) {
  const Branch *branch = state->branch;
  *state = branch ? (State){branch->configuration, branch->path, branch->scope, branch}
                  : (State){state->configuration, .scope = state->scope};
}

static inline State state_of(const Branch *branch) {
  State state = {.branch = branch};
  state_update(&state);
  return state;
}

typedef struct {
  Term *point;
  State state;
} Arrival;

/* Set the fields above `current`, and leave the rest zero. Any hook may be NULL. */
typedef struct Executor {
  Terms *terms;
  Language language;
  uint64_t step_limit;
  unsigned bound; /* On the iterations of a loop that is not cut. */
  bool truncate;  /* Drop what goes past the bound, instead of failing. */
  bool lenient;   /* What the order leaves out is left in `pending`, instead of failing. */
  const struct Executor *first; /* That of the other side, if it has run. */
  void *context;
  /* The proof so far, and what takes it further. If these are NULL, nothing is proved. */
  const Theorem **theorem;
  void (*apply)(struct Executor *executor, const Theorem *next);
  /* These may replace the state, or the value, by an equivalent one. */
  void (*arrive)(struct Executor *executor, Term *point, State *state);
  void (*approach)(struct Executor *executor, Term *point, State *state); /* Before a merge. */
  Term *(*label)(struct Executor *executor, Term *label, Term *value);
  /* Sees the requirements of a run that proves nothing. */
  void (*require)(struct Executor *executor, const State *state, Requirement requirement);
  /* Whether a state at a loop's head is to wait until the head comes again in the order. */
  bool (*waits)(struct Executor *executor, const Term *loop, const State *state);
  /* Returns whether it cuts the loop, by replacing the state with one that stands for every
     iteration. Then `close` gets what comes back to the head, with a NULL path if nothing does.
     Both may put a part of their state back in `pending`. */
  bool (*enter)(struct Executor *executor, const Term *loop, State *state);
  void (*close)(struct Executor *executor, const Term *loop, State back);

  State current;
  StateVector leaves; /* The states that have no successor. */
  const char *failure;
  Term *unbounded; /* The head of the loop that went past the bound. */
  uint64_t steps;
  Step step;
  Derivative lookahead;
  VECTOR(Arrival) pending;
  Table merges;   /* The points at which states were merged. */
  Table firsts;   /* The configuration that first came to each head. */
  unsigned floor; /* Arrivals before this one come from outside the loop that was cut last. */
} Executor;

/* False when the leaves may not cover every run; `failure` then says why. */
bool executor_run(Executor *executor, State start, Term *order);
/* For a hook that has applied a rule to `state->branch`. */
void executor_apply(Executor *executor, const Theorem *next, State *state);
void executor_free(Executor *executor);
/* Whether a point occurs in an order, at any depth. */
bool order_contains(const Term *order, const Term *point);

#endif
