/* States that a loop does not take in, or takes no further, wait for the next one at its head. */
#include "lctrs-core/tactics/refinement.h"

#include "lctrs-core/theory/theory.h"

/* Leaves at the head the part of a state in which a condition fails. */
static void split(Executor *executor, const CutPoint *cut, State *state, Term *condition) {
  TermVector parts = {0};
  logic_conjuncts(condition, &parts);
  VECTOR_EACH (part, parts) {
    const Branch *rest = NULL;
    if (state->path && !path_states(state->path, *part))
      executor_apply(executor, rule_split(*executor->theorem, &state->branch, *part, &rest), state);
    if (rest)
      VECTOR_PUSH(executor->pending,
                  {cut->loop->points[refinement_side(executor)], state_of(rest)});
  }
  VECTOR_FREE(parts);
}

void split_loops_restrict(Executor *executor, const CutPoint *cut, State *state, Term *condition) {
  if (condition && state->path)
    split(executor, cut, state,
          cut->entries[LEFT].path ? theorem_bind(*executor->theorem, condition)
                                  : executor->terms->no);
}

void split_loops_decide_tests(Executor *executor, const CutPoint *previous, State *state) {
  const Path *since = previous->entries[refinement_side(executor)].path;
  if (since && state->path && path_within(state->path, since))
    executor_apply(executor, rule_decide_tests(*executor->theorem, &state->branch, since), state);
}
