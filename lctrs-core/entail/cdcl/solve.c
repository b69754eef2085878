/* The search for a model in which the hypotheses hold and the goal does not. A walk from the goal
   satisfies the lazy clauses of each node that it reaches. A conflict is learnt from, and starts a
   new walk. A walk that ends has a model, which is then checked against ever more of the theory. */
#include "lctrs-core/entail/cdcl/state.h"

#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

static void resolve(SolverState *state, const Lemma *conflict) {
  Clauses *clauses = &state->clauses;
  state->disturbed = true;
  state->simplex.work += 20;
  if (!clauses_learn(clauses, conflict)) {
    state->refuted = true;
    return;
  }
  if (state->asserted >= clauses->trail.count)
    state->asserted = clauses->trail.count - 1;
  simplex_undo(&state->simplex, state->asserted);
}

static void resolve_limits(SolverState *state) {
  const LiteralVector *conflict = &state->simplex.conflict;
  Lemma *lemma = clauses_lemma(&state->clauses, conflict->count, conflict->items);
  clauses_watch(&state->clauses, lemma);
  resolve(state, lemma);
}

static bool set_limits(SolverState *state, Literal literal, unsigned time) {
  Simplex *simplex = &state->simplex;
  const TheoryTerm *node = state->atoms.items[literal / 2];
  Limit limit = {node->bound, literal};
  if (node->kind == NODE_EQUAL)
    return literal & 1 || (simplex_limit(simplex, node->unknown, LOWER, limit, time) &&
                           simplex_limit(simplex, node->unknown, UPPER, limit, time));
  if (node->kind != NODE_AT_MOST)
    return true;
  if (literal & 1)
    limit.value = simplex_plus(simplex, limit.value, simplex->unknowns.items[node->unknown].step);
  return simplex_limit(simplex, node->unknown, literal & 1 ? LOWER : UPPER, limit, time);
}

/* Draws all consequences of what is assigned. False if that ends in a conflict. */
static bool propagate(SolverState *state) {
  Clauses *clauses = &state->clauses;
  const Lemma *conflict = clauses_propagate(clauses);
  if (conflict) {
    resolve(state, conflict);
    return false;
  }
  bool consistent = true;
  while (consistent && state->asserted < clauses->trail.count) {
    consistent = set_limits(state, clauses->trail.items[state->asserted], state->asserted);
    state->asserted += consistent;
  }
  if (!consistent || !simplex_check(&state->simplex, state->most_work))
    resolve_limits(state);
  state->disturbed |= state->simplex.overflowed;
  return !state->disturbed;
}

/* How well a literal suits the current values, or else the last assignment. */
static int appeal(SolverState *state, Literal literal) {
  const TheoryTerm *node = state->atoms.items[literal / 2];
  int sign = literal & 1 ? -1 : 1;
  if (node->kind != NODE_AT_MOST && node->kind != NODE_EQUAL)
    return sign * state->clauses.atoms.items[literal / 2].last_value;
  Wide value = simplex_value(&state->simplex, node->unknown);
  return (node->kind == NODE_EQUAL ? value == node->bound : value <= node->bound) ? 2 * sign
                                                                                  : -2 * sign;
}

/* The position of a literal that is true, or the count after a conflict. */
static unsigned satisfy(SolverState *state, Lemma *lemma) {
  Clauses *clauses = &state->clauses;
  for (bool is_propagated = false;; is_propagated = true) {
    unsigned open = 0;
    unsigned best = 0;
    for (unsigned i = 0; i < lemma->count; i++) {
      int value = clauses_value(clauses, lemma->literals[i]);
      if (value > 0)
        return i;
      if (value == 0 &&
          (open++ == 0 || (is_propagated && appeal(state, lemma->literals[i]) >
                                                appeal(state, lemma->literals[best]))))
        best = i;
    }
    clauses_watch(clauses, lemma);
    if (open == 0) {
      resolve(state, lemma);
    } else if (open == 1 || is_propagated) {
      clauses_assign(clauses, lemma->literals[best], open == 1 ? lemma : NULL);
      return best;
    }
    if (open == 0 || !propagate(state))
      return lemma->count;
  }
}

/* Following two memories or the goal's own choices down leads no further from the goal. */
static bool is_spine(const TheoryTerm *node) {
  if (node->kind == NODE_NUMBER)
    return node->depth == 0 && node->term->op == OP_ITE;
  return node->kind == NODE_IDENTICAL || node->term->op == OP_AGREE || node->term->op == OP_LAXER;
}

static unsigned cost_of(const TheoryTerm *node, Stage stage) {
  if (stage != STAGE_DEFINITION)
    return stage == STAGE_OPERANDS ? 4 : 16;
  return node->kind == NODE_AUXILIARY || is_spine(node) ? 0 : node->kind == NODE_NUMBER ? 2 : 1;
}

static bool has_stage(const TheoryTerm *node, Stage stage) {
  if (node->kind == NODE_AUXILIARY || node->kind == NODE_EQUAL)
    return stage == STAGE_DEFINITION && (node->term || node->kind == NODE_AUXILIARY);
  if (node->kind == NODE_AT_MOST || node->term->op == OP_VARIABLE)
    return false;
  Op op = node->term->op;
  if (node->kind == NODE_IDENTICAL || op == OP_AND || op == OP_ITE || op == OP_EQUAL)
    return stage == STAGE_DEFINITION;
  return stage != STAGE_DETAILS || op == OP_LOAD;
}

static void reach_form(SolverState *state, const Form *form, unsigned depth);

static void reach(SolverState *state, TheoryTerm *node, unsigned depth) {
  if (state_reached(state, node))
    return;
  node->walk = state->walk;
  node->depth = depth;
  VECTOR_PUSH(state->reached, node);
  state->simplex.work += 2;
  if (node->kind == NODE_AT_MOST || node->kind == NODE_EQUAL)
    reach_form(state, node->form, depth);
  for (Stage stage = 0; stage < STAGES && has_stage(node, stage); stage++)
    if (depth + cost_of(node, stage) <= state->reach)
      VECTOR_PUSH(state->tasks[depth + cost_of(node, stage)], {node, stage});
    else
      state->cut_short = true;
}

static void reach_form(SolverState *state, const Form *form, unsigned depth) {
  for (unsigned i = 0; i < form->count; i++)
    reach(state, state->unknowns.items[form->parts[i].unknown], depth);
}

static void discharge(SolverState *state, Lemma *lemma, unsigned depth, unsigned aside) {
  unsigned satisfied = satisfy(state, lemma);
  for (unsigned i = 0; i <= satisfied && !state->disturbed && depth <= state->reach; i++)
    if (clauses_value(&state->clauses, lemma->literals[i]))
      reach(state, state->atoms.items[lemma->literals[i] / 2],
            depth + (i + 1 < lemma->count ? aside : 0));
}

static void perform(SolverState *state, Task task, unsigned depth) {
  TheoryTerm *node = task.node;
  bool negated = atoms_is_false(state, node);
  if (node->kind != NODE_AUXILIARY && !node->expanded[negated][task.stage]) {
    node->expanded[negated][task.stage] = true;
    atoms_direct(state, node, negated, task.stage);
    if (node->kind == NODE_NUMBER)
      operations_expand(state, node, task.stage);
    else
      tseitin_expand(state, node, negated, task.stage);
  }
  for (const LazyClause *lazy_clause = node->lazy_clauses[negated][task.stage];
       lazy_clause && !state->disturbed; lazy_clause = lazy_clause->next)
    if (lazy_clause->lemma)
      discharge(state, lazy_clause->lemma, depth, node->kind != NODE_AUXILIARY && is_spine(node));
    else
      reach_form(state, lazy_clause->form, depth);
}

/* Goes breadth first, so that decisions near the goal come first. */
static void walk(SolverState *state) {
  state->walk++;
  state->reached.count = 0;
  state->disturbed = state->cut_short = state->inexact = false;
  unsigned rooted = 0;
  for (unsigned depth = 0; depth <= state->reach; depth++) {
    TaskVector *tasks = &state->tasks[depth];
    for (unsigned i = 0; i < state->roots.count && !state->disturbed; i++)
      if (state->roots.items[i].depth == depth)
        discharge(state, state->roots.items[i].lemma, depth, 0);
    for (unsigned i = 0; !state->disturbed; i++) {
      for (; rooted < state->roots.count && !state->disturbed; rooted++)
        if (state->roots.items[rooted].lemma->count < 2)
          satisfy(state, state->roots.items[rooted].lemma);
      if (i == tasks->count || state->disturbed)
        break;
      perform(state, tasks->items[i], depth);
    }
    tasks->count = 0;
  }
}

/* Decides between the multiples on either side of a sum that the unknown keeps from being one. */
static void branch(SolverState *state, TheoryTerm *node) {
  Wide modulus = simplex_find_cut(&state->simplex, node->unknown, &state->parts);
  const Form *sum = form_of_parts(state, 0);
  Wide value = simplex_estimate(&state->simplex, sum->count, sum->parts);
  Wide below = wide_quotient(value, modulus) * modulus;
  Literal literal = form_at_most(state, sum, form_constant(state, below));
  node->branchings++;
  if (clauses_value(&state->clauses, literal) == 0)
    clauses_assign(&state->clauses, literal ^ (value - below > modulus / 2), NULL);
  else
    node->branchings = UINT16_MAX;
}

/* The reached unknown that is not whole and has the fewest values left, or NULL. */
static TheoryTerm *fractional(SolverState *state) {
  TheoryTerm *best = NULL;
  double fewest = 0;
  VECTOR_EACH (entry, state->reached) {
    TheoryTerm *node = *entry;
    if (node->literal || !node->form || simplex_is_whole(&state->simplex, node->unknown))
      continue;
    const Unknown *unknown = &state->simplex.unknowns.items[node->unknown];
    double values = (double)(unknown->limits[UPPER].value - unknown->limits[LOWER].value) /
                    (double)unknown->step;
    if (!simplex_check_steps(&state->simplex, node->unknown)) {
      resolve_limits(state);
      return NULL;
    }
    if (node->branchings >= (values <= CDCL_FEW_STEPS ? UINT16_MAX : CDCL_BRANCHINGS)) {
      state->cut_short = true;
    } else if (!best || values < fewest) {
      best = node;
      fewest = values;
    }
  }
  return best;
}

/* Chooses a side for an unknown that must differ from a bound and is at it. */
static bool separate(SolverState *state) {
  VECTOR_EACH (entry, state->reached) {
    TheoryTerm *node = *entry;
    if (node->kind != NODE_EQUAL || clauses_value(&state->clauses, node->literal) > 0 ||
        simplex_value(&state->simplex, node->unknown) != node->bound)
      continue;
    const Form *zero = form_constant(state, 0);
    Literal sides[] = {node->literal, form_at_most(state, node->form, zero) ^ 1,
                       form_at_most(state, zero, node->form) ^ 1};
    unsigned assigned = state->clauses.trail.count;
    satisfy(state, clauses_lemma(&state->clauses, ARRAY_SIZE(sides), sides));
    if (state->disturbed || state->clauses.trail.count != assigned)
      return true;
  }
  return false;
}

/* Makes the values of the reached unknowns whole, and unequal where they must be. */
static bool complete(SolverState *state) {
  while (!state->disturbed && propagate(state)) {
    state->simplex.work += state->reached.count / 2;
    state->simplex.overflowed |= state->simplex.work > state->most_work;
    TheoryTerm *node = fractional(state);
    if (node)
      branch(state, node);
    else if (!state->disturbed && !separate(state))
      return true;
  }
  return false;
}

static bool correct_operations(SolverState *state) {
  bool corrected = false;
  VECTOR_EACH (node, state->reached)
    if (operations_correct(state, *node)) {
      corrected = true;
      state->corrected |= (*node)->depth <= CDCL_NEAR;
    }
  state->corrected |= state->inexact;
  return corrected;
}

static Decided search(SolverState *state, unsigned most_reach) {
  unsigned open = CDCL_FIRST_OPEN;
  while (!state->simplex.overflowed && state->simplex.work < state->most_work) {
    if (state->refuted)
      return DECIDED_VALID;
    walk(state);
    if (!complete(state) || relevancy_extend(state, 0) || congruence_correct(state))
      continue;
    bool is_last = state->reach == most_reach;
    if ((is_last || state->reach > 4 * CDCL_FIRST_REACH) && correct_operations(state))
      continue;
    if (is_last)
      return state->inexact     ? DECIDED_INEXACT
             : state->cut_short ? DECIDED_NOTHING
                                : DECIDED_DOUBTFUL;
    bool grew = relevancy_extend(state, open) || state->cut_short;
    open += open / 2;
    state->reach += state->reach / 2 + 1;
    state->reach = state->reach > most_reach || !grew ? most_reach : state->reach;
  }
  if (state->refuted && !state->simplex.overflowed)
    return DECIDED_VALID;
  return state->corrected ? DECIDED_INEXACT : DECIDED_NOTHING;
}

static void free_state(SolverState *state) {
  Table *tables[] = {&state->literals, &state->numbers, &state->forms,  &state->values,
                     &state->keys,     &state->pairs,   &state->offered};
  for (size_t i = 0; i < ARRAY_SIZE(tables); i++)
    table_free(tables[i]);
  for (unsigned depth = 0; depth <= state->reach; depth++)
    VECTOR_FREE(state->tasks[depth]);
  VECTOR_FREE(state->atoms);
  VECTOR_FREE(state->unknowns);
  VECTOR_FREE(state->parts);
  VECTOR_FREE(state->roots);
  VECTOR_FREE(state->reached);
  VECTOR_FREE(state->candidates);
  VECTOR_FREE(state->assumed);
  clauses_free(&state->clauses);
  simplex_free(&state->simplex);
  arena_free(&state->arena);
}

Decided decide_validity(Terms *terms, const Hypotheses *hypotheses, Term *goal,
                        ResourceLimit resources, uint64_t *spent) {
  SolverState state = {.terms = terms,
                       .hypotheses = hypotheses,
                       .reach = CDCL_FIRST_REACH,
                       .most_work = resources.work};
  arena_init(&state.arena);
  state.clauses.arena = &state.arena;
  atoms_atom(&state, NODE_AUXILIARY, NULL);
  relevancy_assume(&state, logic_not(terms, goal), 0);
  Decided answer = search(&state, resources.reach < CDCL_REACH ? resources.reach : CDCL_REACH - 1);
  *spent += state.simplex.work;
  if (terms->listener && answer == DECIDED_VALID && !terms_failed(terms))
    terms->listener->entailment(terms->listener, state.assumed.count, state.assumed.items, goal);
  free_state(&state);
  return terms_failed(terms) ? DECIDED_NOTHING : answer;
}
