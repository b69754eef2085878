/* The search for a model in which the hypotheses hold and the goal does not. A walk from the goal
   satisfies the duties of each node that it reaches. A conflict is learnt from, and starts a new
   walk. A walk that ends has a model, which is then checked against ever more of the theory. */
#include "lctrs-core/entail/cdcl/state.h"

#include "lctrs-core/theory/theory.h"

enum { FIRST_REACH = 6, FIRST_OPEN = 4 };
/* Branching on an unknown with many values need not end, so it is soon left as it is. */
enum { MAX_BRANCHINGS = 6 };

static void resolve(Tableau *tableau, const Lemma *conflict) {
  Clauses *clauses = &tableau->clauses;
  tableau->disturbed = true;
  tableau->simplex.work += 20;
  if (!clauses_learn(clauses, conflict)) {
    tableau->refuted = true;
    return;
  }
  if (tableau->asserted >= clauses->trail.count)
    tableau->asserted = clauses->trail.count - 1;
  simplex_undo(&tableau->simplex, tableau->asserted);
}

static void resolve_limits(Tableau *tableau) {
  const LiteralVector *conflict = &tableau->simplex.conflict;
  Lemma *lemma = clauses_lemma(&tableau->clauses, conflict->count, conflict->items);
  clauses_watch(&tableau->clauses, lemma);
  resolve(tableau, lemma);
}

static bool set_limits(Tableau *tableau, Literal literal, unsigned time) {
  Simplex *simplex = &tableau->simplex;
  const Node *node = tableau->atoms.items[literal / 2];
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
static bool settle(Tableau *tableau) {
  Clauses *clauses = &tableau->clauses;
  const Lemma *conflict = clauses_propagate(clauses);
  if (conflict) {
    resolve(tableau, conflict);
    return false;
  }
  bool consistent = true;
  while (consistent && tableau->asserted < clauses->trail.count) {
    consistent = set_limits(tableau, clauses->trail.items[tableau->asserted], tableau->asserted);
    tableau->asserted += consistent;
  }
  if (!consistent || !simplex_check(&tableau->simplex, tableau->most_work))
    resolve_limits(tableau);
  tableau->disturbed |= tableau->simplex.overflowed;
  return !tableau->disturbed;
}

/* How well a literal suits the current values, or else the last assignment. */
static int appeal(Tableau *tableau, Literal literal) {
  const Node *node = tableau->atoms.items[literal / 2];
  int sign = literal & 1 ? -1 : 1;
  if (node->kind != NODE_AT_MOST && node->kind != NODE_EQUAL)
    return sign * tableau->clauses.atoms.items[literal / 2].last_value;
  Wide value = simplex_value(&tableau->simplex, node->unknown);
  return (node->kind == NODE_EQUAL ? value == node->bound : value <= node->bound) ? 2 * sign
                                                                                  : -2 * sign;
}

/* The position of a literal that is true, or the count after a conflict. */
static unsigned satisfy(Tableau *tableau, Lemma *lemma) {
  Clauses *clauses = &tableau->clauses;
  for (bool settled = false;; settled = true) {
    unsigned open = 0;
    unsigned best = 0;
    for (unsigned i = 0; i < lemma->count; i++) {
      int value = clauses_value(clauses, lemma->literals[i]);
      if (value > 0)
        return i;
      if (value == 0 && (open++ == 0 || (settled && appeal(tableau, lemma->literals[i]) >
                                                        appeal(tableau, lemma->literals[best]))))
        best = i;
    }
    clauses_watch(clauses, lemma);
    if (open == 0) {
      resolve(tableau, lemma);
    } else if (open == 1 || settled) {
      clauses_assign(clauses, lemma->literals[best], open == 1 ? lemma : NULL);
      return best;
    }
    if (open == 0 || !settle(tableau))
      return lemma->count;
  }
}

/* Following two memories or the goal's own choices down leads no further from the goal. */
static bool is_spine(const Node *node) {
  if (node->kind == NODE_NUMBER)
    return node->depth == 0 && node->term->op == OP_ITE;
  return node->kind == NODE_IDENTICAL || node->term->op == OP_AGREE || node->term->op == OP_LAXER;
}

static unsigned cost_of(const Node *node, Stage stage) {
  if (stage != STAGE_DEFINITION)
    return stage == STAGE_OPERANDS ? 4 : 16;
  return node->kind == NODE_AUXILIARY || is_spine(node) ? 0 : node->kind == NODE_NUMBER ? 2 : 1;
}

static bool has_stage(const Node *node, Stage stage) {
  if (node->kind == NODE_AUXILIARY || node->kind == NODE_EQUAL)
    return stage == STAGE_DEFINITION && (node->term || node->kind == NODE_AUXILIARY);
  if (node->kind == NODE_AT_MOST || node->term->op == OP_VARIABLE)
    return false;
  Op op = node->term->op;
  if (node->kind == NODE_IDENTICAL || op == OP_AND || op == OP_ITE || op == OP_EQUAL)
    return stage == STAGE_DEFINITION;
  return stage != STAGE_DETAILS || op == OP_LOAD;
}

static void reach_form(Tableau *tableau, const Form *form, unsigned depth);

static void reach(Tableau *tableau, Node *node, unsigned depth) {
  if (tableau_reached(tableau, node))
    return;
  node->walk = tableau->walk;
  node->depth = depth;
  VECTOR_PUSH(tableau->reached, node);
  tableau->simplex.work += 2;
  if (node->kind == NODE_AT_MOST || node->kind == NODE_EQUAL)
    reach_form(tableau, node->form, depth);
  for (Stage stage = 0; stage < STAGES && has_stage(node, stage); stage++)
    if (depth + cost_of(node, stage) <= tableau->reach)
      VECTOR_PUSH(tableau->tasks[depth + cost_of(node, stage)], {node, stage});
    else
      tableau->cut_short = true;
}

static void reach_form(Tableau *tableau, const Form *form, unsigned depth) {
  for (unsigned i = 0; i < form->count; i++)
    reach(tableau, tableau->unknowns.items[form->parts[i].unknown], depth);
}

static void discharge(Tableau *tableau, Lemma *lemma, unsigned depth, unsigned aside) {
  unsigned satisfied = satisfy(tableau, lemma);
  for (unsigned i = 0; i <= satisfied && !tableau->disturbed && depth <= tableau->reach; i++)
    if (clauses_value(&tableau->clauses, lemma->literals[i]))
      reach(tableau, tableau->atoms.items[lemma->literals[i] / 2],
            depth + (i + 1 < lemma->count ? aside : 0));
}

static void perform(Tableau *tableau, Task task, unsigned depth) {
  Node *node = task.node;
  bool negated = nodes_is_false(tableau, node);
  if (node->kind != NODE_AUXILIARY && !node->expanded[negated][task.stage]) {
    node->expanded[negated][task.stage] = true;
    nodes_direct(tableau, node, negated, task.stage);
    if (node->kind == NODE_NUMBER)
      operations_expand(tableau, node, task.stage);
    else
      formulas_expand(tableau, node, negated, task.stage);
  }
  for (const Duty *duty = node->duties[negated][task.stage]; duty && !tableau->disturbed;
       duty = duty->next)
    if (duty->lemma)
      discharge(tableau, duty->lemma, depth, node->kind != NODE_AUXILIARY && is_spine(node));
    else
      reach_form(tableau, duty->form, depth);
}

/* Goes breadth first, so that decisions near the goal come first. */
static void walk(Tableau *tableau) {
  tableau->walk++;
  tableau->reached.count = 0;
  tableau->disturbed = tableau->cut_short = tableau->inexact = false;
  unsigned rooted = 0;
  for (unsigned depth = 0; depth <= tableau->reach; depth++) {
    TaskVector *tasks = &tableau->tasks[depth];
    for (unsigned i = 0; i < tableau->roots.count && !tableau->disturbed; i++)
      if (tableau->roots.items[i].depth == depth)
        discharge(tableau, tableau->roots.items[i].lemma, depth, 0);
    for (unsigned i = 0; !tableau->disturbed; i++) {
      for (; rooted < tableau->roots.count && !tableau->disturbed; rooted++)
        if (tableau->roots.items[rooted].lemma->count < 2)
          satisfy(tableau, tableau->roots.items[rooted].lemma);
      if (i == tasks->count || tableau->disturbed)
        break;
      perform(tableau, tasks->items[i], depth);
    }
    tasks->count = 0;
  }
}

/* Decides between the multiples on either side of a sum that the unknown keeps from being one. */
static void branch(Tableau *tableau, Node *node) {
  Wide modulus = simplex_find_cut(&tableau->simplex, node->unknown, &tableau->parts);
  const Form *sum = form_of_parts(tableau, 0);
  Wide value = simplex_estimate(&tableau->simplex, sum->count, sum->parts);
  Wide below = wide_quotient(value, modulus) * modulus;
  Literal literal = form_at_most(tableau, sum, form_constant(tableau, below));
  node->branchings++;
  if (clauses_value(&tableau->clauses, literal) == 0)
    clauses_assign(&tableau->clauses, literal ^ (value - below > modulus / 2), NULL);
  else
    node->branchings = UINT16_MAX;
}

/* The reached unknown that is not whole and has the fewest values left, or NULL. */
static Node *fractional(Tableau *tableau) {
  Node *best = NULL;
  double fewest = 0;
  VECTOR_EACH (entry, tableau->reached) {
    Node *node = *entry;
    if (node->literal || !node->form || simplex_is_whole(&tableau->simplex, node->unknown))
      continue;
    const Unknown *unknown = &tableau->simplex.unknowns.items[node->unknown];
    double values = (double)(unknown->limits[UPPER].value - unknown->limits[LOWER].value) /
                    (double)unknown->step;
    if (!simplex_check_steps(&tableau->simplex, node->unknown)) {
      resolve_limits(tableau);
      return NULL;
    }
    if (node->branchings >= (values <= FEW_STEPS ? UINT16_MAX : MAX_BRANCHINGS)) {
      tableau->cut_short = true;
    } else if (!best || values < fewest) {
      best = node;
      fewest = values;
    }
  }
  return best;
}

/* Chooses a side for an unknown that must differ from a bound and is at it. */
static bool separate(Tableau *tableau) {
  VECTOR_EACH (entry, tableau->reached) {
    Node *node = *entry;
    if (node->kind != NODE_EQUAL || clauses_value(&tableau->clauses, node->literal) > 0 ||
        simplex_value(&tableau->simplex, node->unknown) != node->bound)
      continue;
    const Form *zero = form_constant(tableau, 0);
    Literal sides[] = {node->literal, form_at_most(tableau, node->form, zero) ^ 1,
                       form_at_most(tableau, zero, node->form) ^ 1};
    unsigned assigned = tableau->clauses.trail.count;
    satisfy(tableau, clauses_lemma(&tableau->clauses, ARRAY_SIZE(sides), sides));
    if (tableau->disturbed || tableau->clauses.trail.count != assigned)
      return true;
  }
  return false;
}

/* Makes the values of the reached unknowns whole, and unequal where they must be. */
static bool complete(Tableau *tableau) {
  while (!tableau->disturbed && settle(tableau)) {
    tableau->simplex.work += tableau->reached.count / 2;
    tableau->simplex.overflowed |= tableau->simplex.work > tableau->most_work;
    Node *node = fractional(tableau);
    if (node)
      branch(tableau, node);
    else if (!tableau->disturbed && !separate(tableau))
      return true;
  }
  return false;
}

static bool correct_operations(Tableau *tableau) {
  bool corrected = false;
  VECTOR_EACH (node, tableau->reached)
    if (operations_correct(tableau, *node)) {
      corrected = true;
      tableau->corrected |= (*node)->depth <= NEAR;
    }
  tableau->corrected |= tableau->inexact;
  return corrected;
}

static Decided search(Tableau *tableau, unsigned most_reach) {
  unsigned open = FIRST_OPEN;
  while (!tableau->simplex.overflowed && tableau->simplex.work < tableau->most_work) {
    if (tableau->refuted)
      return DECIDED_VALID;
    walk(tableau);
    if (!complete(tableau) || choosing_extend(tableau, 0) || congruence_correct(tableau))
      continue;
    bool is_last = tableau->reach == most_reach;
    if ((is_last || tableau->reach > 4 * FIRST_REACH) && correct_operations(tableau))
      continue;
    if (is_last)
      return tableau->inexact     ? DECIDED_INEXACT
             : tableau->cut_short ? DECIDED_NOTHING
                                  : DECIDED_DOUBTFUL;
    bool grew = choosing_extend(tableau, open) || tableau->cut_short;
    open += open / 2;
    tableau->reach += tableau->reach / 2 + 1;
    tableau->reach = tableau->reach > most_reach || !grew ? most_reach : tableau->reach;
  }
  if (tableau->refuted && !tableau->simplex.overflowed)
    return DECIDED_VALID;
  return tableau->corrected ? DECIDED_INEXACT : DECIDED_NOTHING;
}

static void free_tableau(Tableau *tableau) {
  Table *tables[] = {&tableau->literals, &tableau->numbers, &tableau->forms,  &tableau->values,
                     &tableau->keys,     &tableau->pairs,   &tableau->offered};
  for (size_t i = 0; i < ARRAY_SIZE(tables); i++)
    table_free(tables[i]);
  for (unsigned depth = 0; depth <= tableau->reach; depth++)
    VECTOR_FREE(tableau->tasks[depth]);
  VECTOR_FREE(tableau->atoms);
  VECTOR_FREE(tableau->unknowns);
  VECTOR_FREE(tableau->parts);
  VECTOR_FREE(tableau->roots);
  VECTOR_FREE(tableau->reached);
  VECTOR_FREE(tableau->candidates);
  clauses_free(&tableau->clauses);
  simplex_free(&tableau->simplex);
  arena_free(&tableau->arena);
}

Decided decide_validity(Terms *terms, const Hypotheses *hypotheses, Term *goal, Patience patience,
                        uint64_t *spent) {
  Tableau tableau = {
      .terms = terms, .hypotheses = hypotheses, .reach = FIRST_REACH, .most_work = patience.work};
  arena_init(&tableau.arena);
  tableau.clauses.arena = &tableau.arena;
  nodes_atom(&tableau, NODE_AUXILIARY, NULL);
  choosing_assume(&tableau, logic_not(terms, goal), 0);
  Decided answer = search(&tableau, patience.reach < MAX_REACH ? patience.reach : MAX_REACH - 1);
  *spent += tableau.simplex.work;
  free_tableau(&tableau);
  return terms_failed(terms) ? DECIDED_NOTHING : answer;
}
