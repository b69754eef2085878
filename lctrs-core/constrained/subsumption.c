#include "lctrs-core/constrained/subsumption.h"

#include "lctrs-core/rewrite/position.h"
#include "lctrs-core/rewrite/rewrite.h"
#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

typedef struct {
  Term *pattern, *term;
} Equation;

typedef struct {
  Terms *terms;
  Table witnesses, guessed;
  VECTOR(Equation) equations; /* What matching could not take apart. */
} Matcher;

bool subsumption_possible(const Term *pattern, const Term *term) {
  if (pattern == term || (term_is_literal(pattern) && term_is_literal(term)))
    return pattern == term;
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

static void match(Matcher *matcher, Term *pattern, Term *term);

/* Takes witnesses from the elements that the pattern sets. The arrays are compared in any case. */
static void match_array(Matcher *matcher, Term *pattern, Term *term) {
  Terms *terms = matcher->terms;
  Term *base = position_array_base(pattern);
  Term *rebuilt = position_array_base(term);
  for (Term *rest = pattern; rest != base; rest = rest->args[0]) {
    Term *element = array_lookup(terms, term, rest->args[1]);
    match(matcher, rest->args[2], element);
    rebuilt = array_update(terms, rebuilt, rest->args[1], element);
  }
  if (is_unbound(matcher, base))
    table_put(&matcher->witnesses, base, NULL, rebuilt == term ? position_array_base(term) : term);
  VECTOR_PUSH(matcher->equations, {pattern, term});
}

static void match(Matcher *matcher, Term *pattern, Term *term) {
  if (pattern->op == OP_UPDATE && pattern->sort == term->sort) {
    match_array(matcher, pattern, term);
  } else if (is_unbound(matcher, pattern) && sort_within(term->sort, pattern->sort) &&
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
  if (!(pattern->flags & TERM_HAS_VARIABLE) || table_get(&matcher->guessed, pattern, NULL))
    return;
  table_put(&matcher->guessed, pattern, NULL, pattern);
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

static Term *equal_arrays(Terms *terms, Term *a, Term *b) {
  Term *all = terms->yes;
  DifferenceVector differences = position_differences(terms, a, b);
  VECTOR_EACH (difference, differences)
    all = logic_and(terms, all, logic_equal(terms, difference->a, difference->b));
  VECTOR_FREE(differences);
  return all;
}

/* A constraint that makes two terms equal, by the axioms where they are not builtin. */
static Term *equal_modulo(Terms *terms, Term *a, Term *b, int unfoldings) {
  if (a->op == OP_ERROR || b->op == OP_ERROR)
    return terms->no;
  if (a->sort->kind == SORT_ARRAY)
    return equal_arrays(terms, a, b);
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

Term *subsumption(Terms *terms, const Goal *formula, Term *parameters, Term *left, Term *right,
                  Term **measure) {
  if (measure)
    *measure = NULL;
  if (!subsumption_possible(formula->sides[LEFT], left) ||
      !subsumption_possible(formula->sides[RIGHT], right))
    return terms->no;
  Matcher matcher = {.terms = terms};
  for (; term_is_cons(parameters); parameters = parameters->args[1])
    match(&matcher, parameters->args[0], parameters->args[0]);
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
        (Term *[]){all, equal_modulo(terms, instance, equation->term, SUBSUMPTION_UNFOLDINGS)});
  }
  if (measure && formula->measure)
    *measure = rewrite_substitute(terms, formula->measure, &matcher.witnesses);
  table_free(&matcher.witnesses);
  table_free(&matcher.guessed);
  VECTOR_FREE(matcher.equations);
  return all->op == OP_ERROR ? terms->no : all;
}

Term *subsumption_any(Terms *terms, const GoalVector *formulas, Term *parameters, Term *left,
                      Term *right) {
  Term *any = terms->no;
  VECTOR_EACH (formula, *formulas)
    any = logic_or(terms, any, subsumption(terms, formula, parameters, left, right, NULL));
  return any;
}

/* Whether variables occur under constructors only. Notes them. */
static bool is_pattern(const Term *term, Table *variables) {
  if (term->op == OP_VARIABLE)
    table_put(variables, term, NULL, term);
  if (term->op != OP_CONSTRUCTOR)
    return term->op == OP_VARIABLE || !(term->flags & (TERM_HAS_VARIABLE | TERM_HAS_AXIOMATIZED));
  for (unsigned i = 0; i < term->arity; i++)
    if (!is_pattern(term->args[i], variables))
      return false;
  return true;
}

bool subsumption_is_exact(const Goal *formula) {
  Table matched = {0};
  TermVector others = {0};
  bool exact =
      is_pattern(formula->sides[LEFT], &matched) && is_pattern(formula->sides[RIGHT], &matched);
  rewrite_variables(formula->constraint, &matched, &others);
  exact &= others.count == 0;
  table_free(&matched);
  VECTOR_FREE(others);
  return exact;
}
