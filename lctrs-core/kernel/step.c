/* Step: replaces a branch by its derivative. */
#include "lctrs-core/kernel/sequent.h"

typedef struct {
  Theorem *theorem;
  const Branch *branch;
  Step *step;
  Branch *sole; /* Unless NULL, it takes the one successor, which is not put in the sequent yet. */
} Stepping;

static void add(const Stepping *stepping, Term *configuration, const Path *path, bool is_terminal) {
  if (!path)
    return;
  Branch next = *stepping->branch;
  next.configuration = configuration;
  next.path = path;
  next.is_terminal = is_terminal;
  if (side_condition(!is_terminal)) {
    next.has_stepped = true;
    next.guarded = next.inside;
  }
  if (stepping->sole && !is_terminal)
    *stepping->sole = next;
  else
    VECTOR_PUSH(stepping->step->successors, sequent_add(stepping->theorem, next));
}

/* In a simulation a requirement is a guard, and the right side keeps all that it has reached. */
static void step_by_choice(const Stepping *stepping) {
  Theorem *theorem = stepping->theorem;
  Terms *terms = theorem->derivation->terms;
  const Branch *branch = stepping->branch;
  Stepper *stepper = &theorem->derivation->steppers[branch->side];
  MoveVector moves = {0};
  stepper->lazy = stepping->step->is_lazy;
  Term *stuck = stepper_successors(stepper, branch->configuration,
                                   path_beyond(terms, branch->path, NULL), &moves);
  if (branch->side == RIGHT)
    sequent_push(theorem, &theorem->branches[RIGHT], branch);
  else if (sequent_require(theorem, stuck, (Flaw){.reason = "unification is incomplete"}) && stuck)
    add(stepping, branch->configuration, path_extend(terms, path_root(terms), stuck), true);
  VECTOR_EACH (move, moves)
    add(stepping, move->configuration, path_extend(terms, path_root(terms), move->constraint),
        false);
  VECTOR_FREE(moves);
}

static Term *labelled(void *context, Term *label, Term *value) {
  const Stepping *stepping = context;
  const Branch *branch = stepping->branch;
  value = rewriting_apply(stepping->theorem, branch, value);
  Term *proposed = stepping->step->propose(stepping->step->context, label, value);
  if (!side_condition(proposed == value))
    consequence_owe(
        stepping->theorem,
        (Claim){CLAIM_EQUAL, branch->path, .scope = branch->scope, .side = branch->side}, value,
        proposed);
  return proposed;
}

/* The condition under which no rule applies. */
static Term *require_determinism(Theorem *theorem, const Derivative *derivative) {
  Terms *terms = theorem->derivation->terms;
  Term *stuck = terms->yes;
  sequent_require(theorem, !derivative->blocker, (Flaw){.reason = "unification is incomplete"});
  sequent_require(theorem, !derivative->fresh_count,
                  (Flaw){.reason = "a rule has a free variable"});
  VECTOR_EACH (successor, derivative->successors) {
    for (const Successor *other = derivative->successors.items; other < successor; other++)
      sequent_require(theorem,
                      logic_and(terms, other->condition, successor->condition) == terms->no,
                      (Flaw){.reason = "two rules may apply at once"});
    stuck = logic_and(terms, stuck, logic_not(terms, successor->condition));
  }
  return stuck;
}

/* The left side's requirements are assumed, and the right side's are owed. */
static void step_deterministically(const Stepping *stepping, const Derivative *derivative) {
  Theorem *theorem = stepping->theorem;
  Terms *terms = theorem->derivation->terms;
  const Branch *branch = stepping->branch;
  Term *stuck = require_determinism(theorem, derivative);
  add(stepping, branch->configuration, path_extend(terms, branch->path, stuck), true);
  VECTOR_EACH (successor, derivative->successors) {
    const Path *path =
        path_extend(terms, branch->path, rewriting_apply(theorem, branch, successor->condition));
    for (unsigned i = successor->first_requirement; path && i < successor->end_requirement; i++) {
      Requirement requirement = derivative->requirements.items[i];
      Claim claim = {branch->side == LEFT ? CLAIM_REQUIRED : CLAIM_DEFINED, path,
                     rewriting_apply(theorem, branch, requirement.condition), branch->scope,
                     .subject = requirement.reason};
      if (branch->side == LEFT)
        sequent_assume(theorem, claim);
      else if (requirement.reason != theorem->derivation->given)
        sequent_owe(theorem, claim);
    }
    if (path)
      add(stepping, rewriting_apply(theorem, branch, successor->configuration), path, false);
  }
}

/* Step, and again while there is one successor and no new obligation. That saves the Theorems in
   between. */
static void step_along(Stepping stepping, Derivative *derivative) {
  Theorem *theorem = stepping.theorem;
  Terms *terms = theorem->derivation->terms;
  const List *obligations = theorem->obligations;
  Step *step = stepping.step;
  Branch current;
  derivative->context = &stepping;
  for (Branch next = {0};; next.path = NULL) {
    bool goes_on = ++step->taken < step->most && derivative->successors.count == 1;
    stepping.sole = goes_on ? &next : NULL;
    step_deterministically(&stepping, derivative);
    if (!next.path)
      return;
    goes_on = !step->successors.count && theorem->obligations == obligations &&
              next.path == stepping.branch->path;
    current = next;
    stepping.branch = &current;
    if (goes_on) {
      step->latest = current.configuration;
      derivative_compute(terms, derivative, current.configuration, true);
    }
    if (!goes_on || derivative->point || terms_failed(terms)) {
      VECTOR_PUSH(step->successors, sequent_add(theorem, current));
      return;
    }
  }
}

const Theorem *rule_step(const Theorem *from, const Branch *branch, Step *step) {
  Derivation *derivation = from->derivation;
  Terms *terms = derivation->terms;
  Stepping stepping = {sequent_copy(from), branch, step, NULL};
  step->point = NULL;
  step->successors.count = step->taken = 0;
  step->latest = branch->configuration;
  if (derivation->query.kind != QUERY_REFINEMENT) {
    theorem_take(stepping.theorem, branch);
    step_by_choice(&stepping);
    return stepping.theorem;
  }
  Derivative *derivative = &derivation->steppers[branch->side].derivative;
  derivative->labelled = step->propose ? labelled : NULL;
  derivative->context = &stepping;
  bool was_forgetful = terms->forgetful;
  terms->forgetful = true; /* Merge and Consequence may have dropped keys from maps. */
  derivative_compute(terms, derivative, branch->configuration, step->stops_at_point);
  step->point = derivative->point;
  if (!step->point && !terms_failed(terms)) {
    theorem_take(stepping.theorem, branch);
    step_along(stepping, derivative);
  }
  terms->forgetful = was_forgetful;
  return stepping.theorem;
}
