/* Where a derivation starts, and what it shows when it ends. */
#include "lctrs-core/kernel/sequent.h"

#include <string.h>

#define KEEP_ITEMS(arena, vector)                                                                  \
  ((vector).items = arena_copy(arena, (vector).items, (vector).count * sizeof *(vector).items))

/* The search goes on changing its own. Measures are given to the rules that need them. */
static Query keep_query(Arena *arena, const Query *query) {
  Query kept = *query;
  kept.loops.count = query->kind == QUERY_REFINEMENT ? query->loops.count : 0;
  KEEP_ITEMS(arena, kept.goals);
  KEEP_ITEMS(arena, kept.bases);
  KEEP_ITEMS(arena, kept.loops);
  VECTOR_EACH (loop, kept.loops) {
    KEEP_ITEMS(arena, loop->entries);
    KEEP_ITEMS(arena, loop->bindings);
    KEEP_ITEMS(arena, loop->invariants);
    KEEP_ITEMS(arena, loop->lemmas);
  }
  return kept;
}

const Theorem *theorem_start(const Query *query, unsigned formula, Solver *solver,
                             const Branch *branches[SIDES]) {
  static const Loops none;
  static const char *const names[SIDES] = {"left", "right"};
  Terms *terms = solver->terms;
  Derivation *derivation = xmalloc(sizeof *derivation);
  *derivation = (Derivation){.terms = terms,
                             .solver = solver,
                             .formula = formula,
                             .parameters = query_parameters(terms, query),
                             .given = term_id(terms, "true of the world"),
                             .context = {.solver = solver, .effort = query->effort}};
  arena_init(&derivation->arena);
  derivation->query = keep_query(&derivation->arena, query);
  bool is_simulation = query->kind != QUERY_REFINEMENT;
  Theorem *theorem = sequent_copy(&(Theorem){
      .derivation = derivation, .loops = &none, .assumes_formulas = is_simulation || formula > 0});
  const Goal *goal = &query->goals.items[formula];
  const Path *path = path_root(terms);
  variables_declare(theorem);
  if (is_simulation)
    path = path_extend(terms, path, goal->constraint);
  else
    sequent_assume(theorem, (Claim){CLAIM_DERIVED, path, .formula = goal->constraint});
  for (int side = LEFT; side < SIDES; side++) {
    derivation->steppers[side] = stepper_new(solver, query->languages[side], names[side]);
    branches[side] = sequent_add(theorem, (Branch){goal->sides[side], path, .side = side});
  }
  return theorem;
}

void theorem_free(const Theorem *theorem) {
  if (!theorem)
    return;
  Derivation *derivation = theorem->derivation;
  for (int side = LEFT; side < SIDES; side++)
    stepper_free(&derivation->steppers[side]);
  context_free(&derivation->context);
  table_free(&derivation->owners);
  table_free(&derivation->mentions);
  table_free(&derivation->recurrences);
  table_free(&derivation->rewriting.lemmas);
  table_free(&derivation->rewriting.results);
  arena_free(&derivation->arena);
  free(derivation);
}

void theorem_take(Theorem *theorem, const Branch *branch) {
  bool was_there =
      list_remove(&theorem->derivation->arena, &theorem->branches[branch->side], branch);
  sequent_require(theorem, was_there, (Flaw){.reason = "a branch is not in the sequent"});
}

void theorem_require_refinement(Theorem *theorem) {
  sequent_require(theorem, theorem->derivation->query.kind == QUERY_REFINEMENT,
                  (Flaw){.reason = "a rule needs deterministic sides"});
}

static bool starts_with(const GoalVector *all, const GoalVector *first) {
  bool is_same = all->count >= first->count;
  for (unsigned i = 0; is_same && i < first->count; i++)
    is_same = memcmp(all->items[i].sides, first->items[i].sides, sizeof all->items->sides) == 0 &&
              all->items[i].constraint == first->items[i].constraint;
  return is_same;
}

bool theorem_is_about(const Theorem *theorem, const Query *claim) {
  const Query *query = &theorem->derivation->query;
  return side_condition(query->kind == claim->kind) &&
         side_condition(memcmp(query->languages, claim->languages, sizeof claim->languages) == 0) &&
         side_condition(starts_with(&query->goals, &claim->goals)) &&
         side_condition(starts_with(&claim->bases, &query->bases));
}

bool theorem_is_derived(const Theorem *theorem) {
  return side_condition(!theorem->flaws) && side_condition(!theorem->branches[LEFT]) &&
         side_condition(!theorem->loops->open) &&
         side_condition(!terms_failed(theorem->derivation->terms));
}

Conclusion theorem_conclusion(const Theorem *theorem, const Query *claim) {
  if (!theorem || !theorem_is_derived(theorem) || !theorem_is_about(theorem, claim) ||
      !side_condition(!theorem->assumes_formulas) ||
      !side_condition(theorem->holds_both_ways || !claim->both_ways ||
                      claim->kind == QUERY_REFINEMENT))
    return CONCLUDES_NOTHING;
  LIST_EACH (Obligation, obligation, theorem->obligations)
    if (!side_condition(obligation->claim->kind <= CLAIM_ENDS))
      return CONCLUDES_NOTHING;
  return side_condition(!theorem->obligations) ? CONCLUDES_CLAIM : CONCLUDES_PARTIALLY;
}

const List *theorem_claims(const Theorem *theorem) {
  return theorem->claims;
}

const List *theorem_obligations(const Theorem *theorem) {
  return theorem->obligations;
}

const List *theorem_flaws(const Theorem *theorem) {
  return theorem->flaws;
}

const List *theorem_ends(const Theorem *theorem) {
  return theorem->ends;
}
