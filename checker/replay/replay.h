/* Runs both sides on a proposed input. A finding rests on this folder, and on no search. */
#ifndef CHECKER_REPLAY_REPLAY_H
#define CHECKER_REPLAY_REPLAY_H

#include "checker/program/problem.h"
#include "lctrs-core/rewrite/rewrite.h"

/* replay.c */

/* A run of one side on the inputs of a model. */
typedef struct {
  Term *end;         /* The last configuration. NULL if the run is inconclusive. */
  Term *fault;       /* The reason of the requirement that it broke, or NULL. */
  bool is_endless;   /* Then `end` is a configuration that it comes back to. */
  const char *block; /* The last that it entered. */
  bool passes_bound; /* A loop had more iterations than GCC holds that it can. */
  unsigned steps;
  Term
      *events; /* A list of those that it got past, as event(kind, values, seen), the last first. */
} Replay;

Replay replay_run(const Problem *problem, Model *model, int side, unsigned step_limit);
/* Runs both sides. NULL unless they show a fault. */
const Counterexample *replay_judge(const Problem *problem, Model *model, unsigned step_limit);
/* The first configuration of a side's admissible runs. */
Term *replay_start(const Problem *problem, int side, Term *const *arguments);
/* What admissible runs require of an argument. */
Term *replay_admits_argument(const Problem *problem, unsigned index);
/* Whether a requirement only keeps runs admissible, and does not stand for undefined behaviour. */
bool replay_is_restriction(const Term *reason);
/* Whether the environment ends the run, and whether an input says if it does so. */
bool replay_is_stop(const Successor *successor);
bool replay_is_going_on(const Term *input);
/* Whether a list of the values of an event goes on with one. How they are passed may come last. */
bool replay_has_value(const Term *values);
/* The ended(kind, values, contents) that a run stopped at, or NULL. */
Term *replay_ending(const Replay *replay);

/* admission.c: whether a program could give the first inputs of the model, on which `before` ran
 * so. */
bool admission_allows(const Problem *problem, Model *model, unsigned input_count,
                      const Replay *before);

/* explain.c */

/* The arguments and, of the model's first inputs, the environment. */
Inputs explain_inputs(const Problem *problem, Model *model, unsigned input_count,
                      const Replay *replay);
const Counterexample *explain_counterexample(const Problem *problem, Model *model,
                                             unsigned input_count, const Replay *replays);

#endif
