/* The derivative of a configuration: its successors under each rule that unifies with it. */
#include "lctrs-core/rewrite/rewrite.h"
#include "lctrs-core/theory/theory.h"

#include <string.h>

/* A derivative that a configuration keeps. A search runs the same code many times. */
typedef struct KeptDerivative {
  const struct KeptDerivative *next;
  Language language;
  bool stop_at_point, forgetful;
  unsigned successor_count, requirement_count;
  Term *point, *label, *value;
  const Successor *successors;
  const Requirement *requirements;
} KeptDerivative;

/* A list holds requirements, each one a list of a condition and a reason, and lists of them. */
static void add_requirements(Terms *terms, Derivative *derivative, Term *list) {
  if (term_is_cons(list) && list->args[0]->sort->kind == SORT_BOOL && term_is_cons(list->args[1])) {
    if (list->args[0] != terms->yes)
      VECTOR_PUSH(derivative->requirements, {list->args[0], list->args[1]->args[0]});
    return;
  }
  for (; term_is_cons(list); list = list->args[1])
    add_requirements(terms, derivative, list->args[0]);
  if (list != terms->nil)
    terms_fail(terms, "a requirement is not a list of a condition and a reason");
}

/* The hook sees a value once, even if the step is then worked out anew. */
static Term *labelled(Derivative *derivative, Term *label, Term *value) {
  Labelling *last = &derivative->labelling;
  bool is_answered = last->count++ == 0 && last->label == label && last->value == value;
  if (!is_answered && derivative->labelled)
    *last = (Labelling){label, value, derivative->labelled(derivative->context, label, value),
                        last->count};
  else if (!is_answered)
    *last = (Labelling){label, value, value, last->count};
  return last->answer;
}

static bool apply_clause(Terms *terms, Derivative *derivative, Unifier *unifier,
                         const Clause *clause) {
  if (clause->kind == CLAUSE_REQUIRES) {
    add_requirements(terms, derivative, rewrite_evaluate(terms, &clause->value, unifier->slots));
    return !terms_failed(terms);
  }
  if (!clause->labelled)
    return rewrite_clause(terms, unifier, clause);
  Term *value = rewrite_evaluate(terms, &clause->value, unifier->slots);
  Term *label = rewrite_evaluate(terms, &clause->label, unifier->slots);
  return !terms_failed(terms) &&
         unify(terms, unifier, &clause->pattern, labelled(derivative, label, value));
}

static void bind_free(Terms *terms, Derivative *derivative, Unifier *unifier, const Rule *rule) {
  for (unsigned i = 0; i < rule->free_count; i++) {
    const Expr *slot = &rule->free[i];
    Term *name[] = {slot->term->args[0],
                    derivative->fresh_prefix ? derivative->fresh_prefix : terms->nil,
                    term_int(terms, derivative->fresh_count++)};
    unifier->slots[slot->slot] =
        term_variable(terms, term_list(terms, 3, name), slot->sort, slot->width);
  }
}

bool derivative_made(const Derivative *derivative, const Term *variable, unsigned *number) {
  const Term *name = variable->args[0];
  if (!term_is_cons(name) || !term_is_cons(name->args[1]) ||
      name->args[1]->args[0] != derivative->fresh_prefix || !term_is_cons(name->args[1]->args[1]))
    return false;
  *number = (unsigned)name->args[1]->args[1]->args[0]->value;
  return true;
}

static void apply_rule(Terms *terms, Derivative *derivative, const Rule *rule, Term *configuration,
                       bool stop_at_point) {
  Unifier unifier;
  unifier_start(terms, &unifier, rule);
  for (unsigned i = 0; i < rule->parameter_count; i++)
    unifier.slots[i] = derivative->language.arguments[i];
  if (!unify(terms, &unifier, &rule->left, configuration))
    return;
  if (!unifier.blocker && rule->point && stop_at_point) {
    derivative->point = rewrite_evaluate(terms, rule->point, unifier.slots);
    return;
  }
  bind_free(terms, derivative, &unifier, rule);
  unsigned first = derivative->requirements.count;
  for (unsigned i = 0; i < rule->clause_count && !unifier.blocker; i++)
    if (!apply_clause(terms, derivative, &unifier, &rule->clauses[i]))
      return;
  if (unifier.blocker)
    derivative->blocker = unifier.blocker;
  else
    VECTOR_PUSH(derivative->successors,
                {rule, rewrite_evaluate(terms, &rule->right, unifier.slots), unifier.constraint,
                 first, derivative->requirements.count});
}

static bool memo_step(const Terms *terms, Derivative *derivative, const Term *configuration,
                      bool stop_at_point) {
  const KeptDerivative *step = configuration->steps;
  while (step && (step->stop_at_point != stop_at_point || step->forgetful != terms->forgetful ||
                  memcmp(&step->language, &derivative->language, sizeof(Language)) != 0))
    step = step->next;
  if (!step || (step->label && labelled(derivative, step->label, step->value) != step->value))
    return false;
  derivative->point = step->point;
  for (unsigned i = 0; i < step->successor_count; i++)
    VECTOR_PUSH(derivative->successors, step->successors[i]);
  for (unsigned i = 0; i < step->requirement_count; i++)
    VECTOR_PUSH(derivative->requirements, step->requirements[i]);
  return true;
}

static void keep_step(Terms *terms, const Derivative *derivative, Term *configuration,
                      bool stop_at_point) {
  KeptDerivative step = {.next = configuration->steps,
                         .language = derivative->language,
                         .stop_at_point = stop_at_point,
                         .forgetful = terms->forgetful,
                         .successor_count = derivative->successors.count,
                         .requirement_count = derivative->requirements.count,
                         .point = derivative->point,
                         .label = derivative->labelling.label,
                         .value = derivative->labelling.value};
  KeptDerivative *kept = arena_copy(terms->arena, &step, sizeof step);
  kept->successors = arena_copy(terms->arena, derivative->successors.items,
                                step.successor_count * sizeof(Successor));
  kept->requirements = arena_copy(terms->arena, derivative->requirements.items,
                                  step.requirement_count * sizeof(Requirement));
  configuration->steps = kept;
}

void derivative_compute(Terms *terms, Derivative *derivative, Term *configuration,
                        bool stop_at_point) {
  derivative->successors.count = derivative->requirements.count = 0;
  derivative->point = derivative->blocker = NULL;
  terms->work.steps++;
  if (configuration->op != OP_CONSTRUCTOR && !sort_is_builtin(configuration->sort)) {
    derivative->blocker = configuration;
    return;
  }
  Labelling *labelling = &derivative->labelling;
  *labelling = (Labelling){0};
  bool may_keep = configuration->op == OP_CONSTRUCTOR;
  if (may_keep && memo_step(terms, derivative, configuration, stop_at_point))
    return;
  labelling->count = 0;
  unsigned fresh_count = derivative->fresh_count;
  const Rule *const *rule = rules_candidates(terms, &derivative->language.semantics->rules,
                                             configuration->symbol, configuration->args);
  for (; *rule && !derivative->point && !derivative->blocker && !terms_failed(terms); rule++)
    apply_rule(terms, derivative, *rule, configuration, stop_at_point);
  if (may_keep && !terms_failed(terms) && !derivative->blocker && labelling->count <= 1 &&
      labelling->answer == labelling->value && derivative->fresh_count == fresh_count)
    keep_step(terms, derivative, configuration, stop_at_point);
}

Term *derivative_guard(Terms *terms, const Derivative *derivative, const Successor *successor) {
  Term *guard = successor->condition;
  for (unsigned i = successor->first_requirement; i < successor->end_requirement; i++)
    guard = logic_and(terms, guard, derivative->requirements.items[i].condition);
  return guard;
}

void derivative_free(Derivative *derivative) {
  VECTOR_FREE(derivative->successors);
  VECTOR_FREE(derivative->requirements);
}
