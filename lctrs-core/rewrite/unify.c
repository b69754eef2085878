/* Unification of a rule's pattern with a term. Builtin subterms are not taken apart: they add
   equations to the constraint. */
#include "lctrs-core/rewrite/rewrite.h"
#include "lctrs-core/theory/theory.h"

#include <string.h>

void unifier_start(Terms *terms, Unifier *unifier, const Rule *rule) {
  unifier->constraint = terms->yes;
  unifier->blocker = NULL;
  memset(unifier->slots, 0, rule->slot_count * sizeof(Term *));
}

static bool constrain(Terms *terms, Unifier *unifier, Term *a, Term *b) {
  if (a->width != b->width && a->width && b->width)
    return false;
  Term *equal = logic_equal(terms, memo_use(terms, a), memo_use(terms, b));
  unifier->constraint = logic_and(terms, unifier->constraint, equal);
  return unifier->constraint != terms->no;
}

static bool blocked(Unifier *unifier, Term *term) {
  if (term->op == OP_CONSTRUCTOR || term->op == OP_MAP || sort_is_builtin(term->sort))
    return false;
  if (!unifier->blocker)
    unifier->blocker = term;
  return true;
}

bool unify(Terms *terms, Unifier *unifier, const Expr *pattern, Term *term) {
  if (pattern->kind == EXPR_TERM)
    return constrain(terms, unifier, pattern->term, term);
  if (pattern->kind == EXPR_SLOT) {
    Term **slot = &unifier->slots[pattern->slot];
    if (*slot)
      return constrain(terms, unifier, *slot, term);
    if (!sort_within(term->sort, pattern->sort))
      return blocked(unifier, term);
    *slot = term;
    return !pattern->width || pattern->width == term->width;
  }
  if (term->symbol != pattern->symbol)
    return blocked(unifier, term);
  for (unsigned i = 0; i < pattern->arity; i++)
    if (!unify(terms, unifier, &pattern->args[i], term->args[i]))
      return false;
  return true;
}
