#include "lctrs-core/proof/subsumption.h"

#include "lctrs-core/rewrite/rewrite.h"
#include "lctrs-core/theory/theory.h"

enum { MAX_UNFOLDINGS = 4 };

typedef struct {
  Term *pattern, *term;
} Equation;

typedef struct {
  Terms *terms;
  Table witnesses;
  VECTOR(Equation) equations; /* What matching could not take apart. */
} Matcher;

bool subsumption_possible(const Term *pattern, const Term *term) {
  if (pattern->op != OP_CONSTRUCTOR)
    return pattern->op != OP_VARIABLE || term->op != OP_CONSTRUCTOR ||
           sort_within(term->sort, pattern->sort);
  if (term->symbol != pattern->symbol)
    return term->op != OP_CONSTRUCTOR && !sort_is_builtin(term->sort);
  for (unsigned i = 0; i < pattern->arity; i++)
    if (!subsumption_possible(pattern->args[i], term->args[i]))
      return false;
  return true;
}

static bool is_unbound(const Matcher *matcher, const Term *term) {
  return term->op == OP_VARIABLE && !table_get(&matcher->witnesses, term, NULL);
}

static void match(Matcher *matcher, Term *pattern, Term *term) {
  if (is_unbound(matcher, pattern) && sort_within(term->sort, pattern->sort) &&
      term->width == pattern->width) {
    table_put(&matcher->witnesses, pattern, NULL, term);
  } else if (pattern->op == OP_CONSTRUCTOR && pattern->symbol == term->symbol) {
    for (unsigned i = 0; i < pattern->arity; i++)
      match(matcher, pattern->args[i], term->args[i]);
  } else if (pattern != term || (pattern->flags & TERM_HAS_VARIABLE)) {
    VECTOR_PUSH(matcher->equations, {pattern, term});
  }
}

/* Takes witnesses from an equation, which is checked in any case: x + c = t gives x, and like
   symbols give their arguments. */
static void guess(Matcher *matcher, Term *pattern, Term *term) {
  if (!(pattern->flags & TERM_HAS_VARIABLE))
    return;
  if (pattern->op == OP_ADD && pattern->arity == 2 && pattern->args[0]->op == OP_NUMBER &&
      term_same_sort(pattern, term))
    guess(matcher, pattern->args[1], linear_subtract(matcher->terms, term, pattern->args[0]));
  else if (is_unbound(matcher, pattern) && term_same_sort(pattern, term))
    table_put(&matcher->witnesses, pattern, NULL, term);
  else if (pattern->op != OP_VARIABLE && pattern->symbol == term->symbol &&
           pattern->arity == term->arity)
    for (unsigned i = 0; i < pattern->arity; i++)
      guess(matcher, pattern->args[i], term->args[i]);
}

static Term *equal_modulo(Terms *terms, Term *a, Term *b, int unfoldings);

static Term *equal_parts(Terms *terms, Term *a, Term *b, int unfoldings) {
  Term *all = term_bool(terms, a->symbol == b->symbol);
  for (unsigned i = 0; i < a->arity && all != terms->no; i++)
    all = logic_and(terms, all, equal_modulo(terms, a->args[i], b->args[i], unfoldings));
  return all;
}

static Term *equal_unfolded(Terms *terms, Term *application, Term *other, int unfoldings) {
  CaseVector cases = {0};
  Term *any = terms->no;
  if (unfoldings > 0 && rewrite_unfold(terms, application, &cases))
    VECTOR_EACH (one, cases)
      any = logic_or(
          terms, any,
          logic_and(terms, one->condition, equal_modulo(terms, one->term, other, unfoldings - 1)));
  VECTOR_FREE(cases);
  return any;
}

/* A constraint that makes two terms equal, by the axioms where they are not builtin. */
static Term *equal_modulo(Terms *terms, Term *a, Term *b, int unfoldings) {
  if (a->op == OP_ERROR || b->op == OP_ERROR)
    return terms->no;
  if (a == b || sort_is_builtin(a->sort) || !((a->flags | b->flags) & TERM_HAS_AXIOMATIZED))
    return logic_equal(terms, a, b);
  if (a->op == OP_CONSTRUCTOR && b->op == OP_CONSTRUCTOR)
    return equal_parts(terms, a, b, unfoldings);
  if (a->op != OP_AXIOMATIZED)
    return b->op == OP_AXIOMATIZED ? equal_modulo(terms, b, a, unfoldings)
                                   : logic_equal(terms, a, b);
  return logic_or(terms, equal_parts(terms, a, b, unfoldings),
                  equal_unfolded(terms, a, b, unfoldings));
}

Term *subsumption(Terms *terms, const Goal *formula, Term *left, Term *right) {
  if (!subsumption_possible(formula->sides[LEFT], left) ||
      !subsumption_possible(formula->sides[RIGHT], right))
    return terms->no;
  Matcher matcher = {.terms = terms};
  match(&matcher, formula->sides[LEFT], left);
  match(&matcher, formula->sides[RIGHT], right);
  VECTOR_EACH (equation, matcher.equations)
    guess(&matcher, equation->pattern, equation->term);
  /* A variable with no witness stands for the pair's variable of the same name. */
  Term *all = rewrite_substitute(terms, formula->constraint, &matcher.witnesses);
  VECTOR_EACH (equation, matcher.equations) {
    Term *instance = rewrite_substitute(terms, equation->pattern, &matcher.witnesses);
    all = theory_apply(
        terms, OP_AND, 2,
        (Term *[]){all, equal_modulo(terms, instance, equation->term, MAX_UNFOLDINGS)});
  }
  table_free(&matcher.witnesses);
  VECTOR_FREE(matcher.equations);
  return all->op == OP_ERROR ? terms->no : all;
}
