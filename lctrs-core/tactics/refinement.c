#include "lctrs-core/tactics/refinement.h"

#include "lctrs-core/constrained/subsumption.h"
#include "lctrs-core/theory/theory.h"

bool refinement_holds(const Refinement *refinement, const Path *path, Term *goal) {
  return theorem_entails(refinement->theorem, path, goal, TRY_EVERYTHING);
}

static bool is_plainly_infeasible(const Refinement *refinement, const Path *path) {
  return theorem_entails(refinement->theorem, path, refinement->terms->no, TRY_SYNTAX);
}

bool refinement_is_vacuous(const Refinement *refinement) {
  VECTOR_EACH (leaf, refinement->executors[LEFT].leaves)
    if (!is_plainly_infeasible(refinement, leaf->path))
      return false;
  /* No run ends. A loop may go on for ever, unless it only leads to what is undefined. */
  VECTOR_EACH (assumption, refinement->assumptions)
    if (assumption->condition == refinement->terms->no)
      return true;
  for (const CutPoint *cut = refinement->cuts; cut->loop; cut++)
    if ((cut_is_paired(cut) || refinement->termination_open) &&
        !is_plainly_infeasible(refinement, cut->backs[LEFT].path))
      return false;
  return true;
}

/* The right leaves that can end well and cover the left one. Those that plainly do are tried first.
 */
static BranchVector find_partners(Refinement *refinement, const State *left) {
  Terms *terms = refinement->terms;
  const StateVector *rights = &refinement->executors[RIGHT].leaves;
  BranchVector partners = {0};
  VECTOR_EACH (right, *rights)
    if (right->path == left->path)
      VECTOR_PUSH(partners, right->branch);
  for (int exact = 1; exact >= 0 && !partners.count; exact--) {
    Term *parameters = query_parameters(terms, refinement->query);
    Term *covered = terms->no;
    VECTOR_EACH (right, *rights) {
      if (path_excludes(left->path, right->path))
        continue;
      Term *condition = subsumption_any(terms, &refinement->query->bases, parameters,
                                        left->configuration, right->configuration);
      if (exact ? condition != terms->yes : condition == terms->no)
        continue;
      VECTOR_PUSH(partners, right->branch);
      covered = logic_or(terms, covered, path_beyond(terms, right->path, left->path));
    }
    if ((exact && !partners.count) || !refinement_holds(refinement, left->path, covered)) {
      partners.count = 0;
      if (!exact) {
        refinement_note(refinement, CLAIM_BASE, NULL);
        refinement_fail(refinement, "the two sides may end differently", covered);
      }
    }
  }
  return partners;
}

static void settle_leaf(Refinement *refinement, const State *leaf) {
  const Branch *rest = leaf->branch;
  if (!is_plainly_infeasible(refinement, leaf->path)) {
    BranchVector partners = find_partners(refinement, leaf);
    if (!refinement->failure)
      refinement_apply(refinement, rule_base(refinement->theorem, &rest, &partners));
    VECTOR_FREE(partners);
  }
  if (rest && !refinement->failure)
    refinement_apply(refinement, rule_axiom(refinement->theorem, rest));
}

/* What the right side's order leaves out covers nothing, and so needs no rule. */
static void settle_left(Refinement *refinement) {
  const Executor *left = &refinement->executors[LEFT];
  for (unsigned i = 0; i < left->pending.count && !refinement->failure; i++) {
    const Arrival *rest = &left->pending.items[i];
    if (refinement_holds(refinement, rest->state.path, refinement->terms->no))
      refinement_apply(refinement, rule_axiom(refinement->theorem, rest->state.branch));
    else
      refinement_fail(refinement, "a loop may go on past the iterations that were aligned",
                      rest->point);
  }
  for (unsigned i = 0; i < left->leaves.count && !refinement->failure; i++)
    settle_leaf(refinement, &left->leaves.items[i]);
}

static void apply(Executor *executor, const Theorem *next) {
  Refinement *refinement = executor->context;
  refinement_apply(refinement, next);
  if (refinement->failure)
    executor->failure = refinement->failure;
}

static void execute(Refinement *refinement, const Branch *start) {
  const Query *query = refinement->query;
  int side = start->side;
  Executor *executor = &refinement->executors[side];
  *executor = (Executor){.terms = refinement->terms,
                         .language = query->languages[side],
                         .step_limit = (uint64_t)REFINEMENT_STEPS * query->effort,
                         .bound = query->bound,
                         .lenient = true,
                         .first = side == RIGHT ? &refinement->executors[LEFT] : NULL,
                         .context = refinement,
                         .theorem = &refinement->theorem,
                         .apply = apply,
                         .waits = cut_waits,
                         .enter = cut_enter,
                         .close = cut_close};
  if (side == LEFT) {
    executor->label = align_record_value;
    executor->arrive = align_record_point;
    executor->approach = refinement->dry_run ? NULL : align_record_approach;
  } else if (!refinement->dry_run) {
    executor->label = align_value;
    executor->arrive = align_point;
    executor->approach = align_approach;
  } else {
    executor->arrive = align_record_point;
  }
  refinement->inside = 0;
  if (!executor_run(executor, state_of(start), query->orders[side]))
    refinement_fail(refinement, executor->failure, NULL);
}

Conclusion refinement_check(Refinement *refinement) {
  const Query *query = refinement->query;
  Terms *terms = refinement->terms = refinement->solver->terms;
  bool was_forgetful = terms->forgetful;
  terms->forgetful = true;
  const Branch *starts[SIDES];
  refinement_apply(refinement, theorem_start(query, 0, refinement->solver, starts));
  refinement->cuts = xcalloc(query->loops.count + 1, sizeof(CutPoint));
  for (unsigned i = 0; i < query->loops.count && query->loops.count <= MAX_LOOPS; i++)
    refinement->cuts[i] = (CutPoint){&query->loops.items[i], i, .self = (Scope)1 << i};
  for (int side = LEFT; side < SIDES && !refinement->failure; side++) {
    if (query->orders[side] || !refinement->dry_run)
      execute(refinement, starts[side]);
    cut_close_unpaired(refinement);
  }
  cut_finish(refinement);
  if (refinement->dry_run || refinement->failed_candidates.count)
    refinement_fail(refinement, "a loop's relation may not hold", NULL);
  settle_left(refinement);
  if (!refinement->dry_run)
    doomed_show_defined(refinement);
  terms->forgetful = was_forgetful;
  if (terms_failed(terms))
    refinement->failure = terms->failure;
  Conclusion conclusion = theorem_conclusion(refinement->theorem, query);
  if (conclusion == CONCLUDES_NOTHING)
    refinement_fail(refinement, "the derivation is not complete", NULL);
  return conclusion;
}

void refinement_free(Refinement *refinement) {
  theorem_free(refinement->theorem);
  refinement->theorem = NULL;
  for (int side = LEFT; side < SIDES; side++) {
    executor_free(&refinement->executors[side]);
    table_free(&refinement->visits[side]);
    VECTOR_FREE(refinement->paths[side]);
  }
  for (CutPoint *cut = refinement->cuts; cut && cut->loop; cut++)
    table_free(&cut->used);
  free(refinement->cuts);
  table_free(&refinement->approaches);
  VECTOR_FREE(refinement->assumptions);
  VECTOR_FREE(refinement->failed_candidates);
  VECTOR_FREE(refinement->open);
  VECTOR_FREE(refinement->values);
  table_free(&refinement->labels);
  table_free(&refinement->unaligned);
  table_free(&refinement->arisen_at);
}
