/* Booleans, if-then-else and equality. Formulas use only `not` and `and`. */
#include "lctrs-core/theory/theory.h"

Term *logic_not(Terms *terms, Term *a) {
  if (a->op == OP_BOOL)
    return REWRITE(terms, "not-constant", REDEX(OP_NOT, a), term_bool(terms, !a->value));
  if (a->op == OP_NOT)
    return REWRITE(terms, "not-not", REDEX(OP_NOT, a), a->args[0]);
  return theory_node(terms, OP_NOT, SORT_BOOL, 0, 1, &a);
}

bool logic_opposite(const Term *a, const Term *b) {
  return (a->op == OP_NOT && a->args[0] == b) || (b->op == OP_NOT && b->args[0] == a);
}

void logic_conjuncts(Term *formula, TermVector *conjuncts) {
  if (formula->op == OP_AND)
    for (unsigned i = 0; i < formula->arity; i++)
      logic_conjuncts(formula->args[i], conjuncts);
  else if (formula->op != OP_BOOL || !formula->value)
    VECTOR_PUSH(*conjuncts, formula);
}

static bool among(const Term *term, unsigned count, Term *const *args) {
  for (unsigned i = 0; i < count; i++)
    if (args[i] == term)
      return true;
  return false;
}

static bool opposed(const Term *term, unsigned count, Term *const *args) {
  for (unsigned i = 0; i < count; i++)
    if (logic_opposite(args[i], term))
      return true;
  return false;
}

/* Simplifies the conjunct !(x && y && ...) by the conjuncts beside it. */
static Term *reduce_clause(Terms *terms, Term *clause, unsigned count, Term *const *others) {
  if (clause->op != OP_NOT || clause->args[0]->op != OP_AND)
    return clause;
  const Term *inner = clause->args[0];
  Term *open[MAX_FLAT];
  unsigned left = 0;
  for (unsigned i = 0; i < inner->arity; i++) {
    if (opposed(inner->args[i], count, others))
      return terms->yes;
    if (!among(inner->args[i], count, others))
      open[left++] = inner->args[i];
  }
  return left == inner->arity ? clause : logic_not(terms, logic_all(terms, left, open));
}

static Term *conjunction(Terms *terms, unsigned count, Term *const *given) {
  Term *args[MAX_FLAT];
  unsigned kept = 0;
  for (unsigned i = 0; i < count; i++) {
    if (given[i] == terms->no || opposed(given[i], kept, args))
      return REWRITE(terms, "and-false", REDEX_OF(OP_AND, count, given), terms->no);
    if (given[i] != terms->yes && !among(given[i], kept, args))
      args[kept++] = given[i];
  }
  if (kept < 2)
    return REWRITE(terms, "and-single", REDEX_OF(OP_AND, count, given),
                   kept ? args[0] : terms->yes);
  theory_sort(kept, args);
  for (unsigned i = 0; i < kept; i++) {
    Term *reduced = reduce_clause(terms, args[i], kept, args);
    if (reduced != args[i]) {
      args[i] = reduced;
      return REWRITE(terms, "and-clause", REDEX_OF(OP_AND, count, given),
                     logic_all(terms, kept, args));
    }
  }
  return REWRITE(terms, "and-order", REDEX_OF(OP_AND, count, given),
                 theory_node(terms, OP_AND, SORT_BOOL, 0, kept, args));
}

Term *logic_all(Terms *terms, unsigned count, Term *const *args) {
  if (count > MAX_FLAT)
    return REWRITE(terms, "and-split", REDEX_OF(OP_AND, count, args),
                   logic_and(terms, logic_all(terms, count / 2, args),
                             logic_all(terms, count - count / 2, args + count / 2)));
  unsigned total = 0;
  for (unsigned i = 0; i < count; i++)
    total += args[i]->op == OP_AND ? args[i]->arity : 1;
  if (total == count || total > MAX_FLAT)
    return conjunction(terms, count, args);
  Term *flat[MAX_FLAT];
  unsigned size = 0;
  for (unsigned i = 0; i < count; i++)
    if (args[i]->op == OP_AND)
      for (unsigned j = 0; j < args[i]->arity; j++)
        flat[size++] = args[i]->args[j];
    else
      flat[size++] = args[i];
  return REWRITE(terms, "and-flatten", REDEX_OF(OP_AND, count, args),
                 conjunction(terms, size, flat));
}

Term *logic_and(Terms *terms, Term *a, Term *b) {
  if (a == terms->yes || b == terms->yes)
    return REWRITE(terms, "and-true", REDEX(OP_AND, a, b), a == terms->yes ? b : a);
  return logic_all(terms, 2, (Term *[]){a, b});
}

Term *logic_implies(Terms *terms, Term *a, Term *b) {
  if (a == terms->yes || b == terms->yes)
    return REWRITE(terms, "implies-true", REDEX(OP_IMPLIES, a, b), b);
  return REWRITE(terms, "implies-definition", REDEX(OP_IMPLIES, a, b),
                 logic_not(terms, logic_and(terms, a, logic_not(terms, b))));
}

Term *logic_or(Terms *terms, Term *a, Term *b) {
  return REWRITE(terms, "or-definition", REDEX(OP_OR, a, b),
                 logic_implies(terms, logic_not(terms, a), b));
}

static Term *boolean_ite(Terms *terms, Term *condition, Term *a, Term *b) {
  if (a == terms->yes || a == condition)
    return REWRITE(terms, "ite-then-true", REDEX(OP_ITE, condition, a, b),
                   logic_or(terms, condition, b));
  if (b == terms->no || b == condition)
    return REWRITE(terms, "ite-else-false", REDEX(OP_ITE, condition, a, b),
                   logic_and(terms, condition, a));
  if (a == terms->no)
    return REWRITE(terms, "ite-then-false", REDEX(OP_ITE, condition, a, b),
                   logic_and(terms, logic_not(terms, condition), b));
  if (b == terms->yes)
    return REWRITE(terms, "ite-else-true", REDEX(OP_ITE, condition, a, b),
                   logic_implies(terms, condition, a));
  return theory_node(terms, OP_ITE, SORT_BOOL, 0, 3, (Term *[]){condition, a, b});
}

/* A minimum or a maximum has one form, whichever way the tie is broken. NULL for other choices. */
static Term *extremum(Terms *terms, const Term *condition, Term *a, Term *b) {
  if (condition->op != OP_ULT && condition->op != OP_SLT)
    return NULL;
  Term *x = condition->args[0];
  Term *y = condition->args[1];
  Term *other = a == x ? b : b == x ? a : NULL;
  if (!other || x->op == OP_NUMBER)
    return NULL;
  if (y->op != OP_NUMBER)
    return other == y && x->hash > y->hash
               ? logic_ite(terms, compare_less(terms, condition->op, y, x), b, a)
               : NULL;
  bool is_just_below = other->op == OP_NUMBER && other == linear_offset(terms, y, -1) &&
                       constant_binary(terms, condition->op, other, y) == terms->yes;
  return is_just_below ? logic_ite(terms, compare_less(terms, condition->op, x, other), a, b)
                       : NULL;
}

static Term *builtin_ite(Terms *terms, Term *condition, Term *a, Term *b) {
  if (condition->op == OP_NOT)
    return REWRITE(terms, "ite-not", REDEX(OP_ITE, condition, a, b),
                   builtin_ite(terms, condition->args[0], b, a));
  if (a->op == OP_ITE && a->args[0] == condition)
    return REWRITE(terms, "ite-nested-then", REDEX(OP_ITE, condition, a, b),
                   builtin_ite(terms, condition, a->args[1], b));
  if (b->op == OP_ITE && b->args[0] == condition)
    return REWRITE(terms, "ite-nested-else", REDEX(OP_ITE, condition, a, b),
                   builtin_ite(terms, condition, a, b->args[2]));
  if (a == b)
    return REWRITE(terms, "ite-same", REDEX(OP_ITE, condition, a, b), a);
  if (a->sort->kind == SORT_BOOL)
    return boolean_ite(terms, condition, a, b);
  if (condition->op == OP_EQUAL && a->sort->kind != SORT_MEMORY && among(a, 2, condition->args) &&
      among(b, 2, condition->args))
    return REWRITE(terms, "ite-equal", REDEX(OP_ITE, condition, a, b), b);
  Term *canonical = REWRITE(terms, "ite-extremum", REDEX(OP_ITE, condition, a, b),
                            extremum(terms, condition, a, b));
  if (canonical)
    return canonical;
  return term_node(terms, &terms->builtins[OP_ITE], a->sort, a->width, 3,
                   (Term *[]){condition, a, b});
}

static Term *merge_arguments(Terms *terms, Term *condition, const Term *a, const Term *b) {
  Term *args[a->arity + 1];
  for (unsigned i = 0; i < a->arity; i++) {
    args[i] = logic_merge(terms, condition, a->args[i], b->args[i]);
    if (!args[i])
      return NULL;
  }
  return term_construct(terms, a->symbol, args);
}

Term *logic_merge(Terms *terms, Term *condition, Term *a, Term *b) {
  if (a == b)
    return REWRITE(terms, "ite-same", REDEX(OP_ITE, condition, a, b), a);
  if (condition->op == OP_BOOL)
    return REWRITE(terms, "ite-constant", REDEX(OP_ITE, condition, a, b), condition->value ? a : b);
  if (!term_same_sort(a, b))
    return NULL;
  if (sort_is_builtin(a->sort) && a->sort->kind != SORT_ID)
    return builtin_ite(terms, condition, a, b);
  if (a->op == OP_MAP && b->op == OP_MAP)
    return terms->forgetful ? map_merge(terms, condition, a, b) : NULL;
  if (a->op != OP_CONSTRUCTOR || a->symbol != b->symbol)
    return NULL;
  if (a->flags & TERM_HAS_MAP) /* Keys may be lost, so this is no equation. */
    return merge_arguments(terms, condition, a, b);
  return REWRITE(terms, "ite-constructor", REDEX(OP_ITE, condition, a, b),
                 merge_arguments(terms, condition, a, b));
}

Term *logic_ite(Terms *terms, Term *condition, Term *a, Term *b) {
  Term *merged = logic_merge(terms, condition, a, b);
  return merged ? merged
                : terms_fail(terms, "the branches of an 'if' with a symbolic condition differ in "
                                    "more than builtin values");
}

static Term *open_equality(Terms *terms, Term *a, Term *b) {
  Term *args[] = {a, b};
  theory_sort(2, args);
  return REWRITE(terms, "equal-order", REDEX(OP_EQUAL, a, b),
                 theory_node(terms, OP_EQUAL, SORT_BOOL, 0, 2, args));
}

static Term *boolean_equal(Terms *terms, Term *a, Term *b) {
  if (a->op == OP_BOOL)
    return REWRITE(terms, "equal-truth", REDEX(OP_EQUAL, a, b), a->value ? b : logic_not(terms, b));
  if (a->op == OP_NOT)
    return REWRITE(terms, "equal-not", REDEX(OP_EQUAL, a, b),
                   logic_not(terms, logic_equal(terms, a->args[0], b)));
  if (b->op == OP_BOOL || b->op == OP_NOT)
    return REWRITE(terms, "equal-order", REDEX(OP_EQUAL, a, b), boolean_equal(terms, b, a));
  return open_equality(terms, a, b);
}

/* Whether the outermost symbol of a term is fixed, whatever its variables stand for. */
static bool is_rigid(const Term *term) {
  return term->op == OP_CONSTRUCTOR || term->op == OP_MAP || term->op == OP_ENTRY;
}

static Term *equal_arguments(Terms *terms, const Term *a, const Term *b) {
  Term *all = terms->yes;
  for (unsigned i = 0; i < a->arity && all != terms->no; i++)
    all = logic_and(terms, all, logic_equal(terms, a->args[i], b->args[i]));
  return all;
}

Term *logic_equal(Terms *terms, Term *a, Term *b) {
  if (terms->forgetful && ((a->flags | b->flags) & TERM_HAS_MAP))
    return terms_fail(terms, "maps cannot be compared in a semantics that merges");
  if (a == b)
    return REWRITE(terms, "equal-same", REDEX(OP_EQUAL, a, b), terms->yes);
  if (term_is_literal(a) && term_is_literal(b))
    return REWRITE(terms, "equal-constant", REDEX(OP_EQUAL, a, b), terms->no);
  bool a_builtin = sort_is_builtin(a->sort);
  bool b_builtin = sort_is_builtin(b->sort);
  if (a_builtin && b_builtin && term_same_sort(a, b)) {
    if (a->sort->kind == SORT_BOOL)
      return boolean_equal(terms, a, b);
    if (a->sort->kind == SORT_INT || a->sort->kind == SORT_BITS)
      return compare_equal(terms, a, b);
    return open_equality(terms, a, b);
  }
  if (!(a_builtin || is_rigid(a)) || !(b_builtin || is_rigid(b)))
    return open_equality(terms, a, b);
  if (a_builtin || a->symbol != b->symbol || a->value != b->value)
    return REWRITE(terms, "equal-clash", REDEX(OP_EQUAL, a, b), terms->no);
  return REWRITE(terms, "equal-constructor", REDEX(OP_EQUAL, a, b), equal_arguments(terms, a, b));
}
