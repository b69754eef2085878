/* States that a loop does not take in, or takes no further, wait for the next one at its head. */
#include "lctrs-core/proof/refinement.h"

#include "lctrs-core/theory/theory.h"

/* Leaves at the head the part of a state in which a condition fails. */
static void split(Executor *executor, const CutPoint *cut, State *state, Term *condition) {
  Terms *terms = executor->terms;
  TermVector parts = {0};
  logic_conjuncts(condition, &parts);
  VECTOR_EACH (part, parts) {
    if (path_states(state->path, *part))
      continue;
    State rest = *state;
    TermVector failures = {0};
    logic_conjuncts(logic_not(terms, *part), &failures);
    VECTOR_EACH (failure, failures)
      rest.path = path_extend(terms, rest.path, *failure);
    VECTOR_FREE(failures);
    state->path = path_extend(terms, state->path, *part);
    if (rest.path)
      VECTOR_PUSH(executor->pending, {cut->loop->points[refinement_side(executor)], rest});
  }
  VECTOR_FREE(parts);
}

void handovers_restrict(Executor *executor, const CutPoint *cut, State *state, Term *condition,
                        bool within) {
  Refinement *refinement = executor->context;
  if (!condition || !state->path)
    return;
  if (cut->entries[LEFT].path)
    cut_check_scope(refinement, cut, condition, within);
  split(executor, cut, state,
        cut->entries[LEFT].path ? cut_bind(refinement, condition) : executor->terms->no);
}

/* A state that one loop has handed over to the next has passed the tests that ended the first.
   Putting their outcomes in their place changes no instance of it. */
void handovers_apply_tests(Terms *terms, const CutPoint *previous, int side, State *state) {
  const Path *since = previous->entries[side].path;
  if (!since || !state->path || !path_within(state->path, since))
    return;
  TermVector tests = {0};
  Table outcomes = {0};
  logic_conjuncts(path_beyond(terms, state->path, since), &tests);
  VECTOR_EACH (test, tests) {
    bool is_negated = (*test)->op == OP_NOT;
    table_put(&outcomes, is_negated ? (*test)->args[0] : *test, NULL,
              term_bool(terms, !is_negated));
  }
  state->configuration = rewrite_substitute(terms, state->configuration, &outcomes);
  table_free(&outcomes);
  VECTOR_FREE(tests);
}
