/* Formulas as literals, and what follows from each being true or false. */
#include "lctrs-core/entail/cdcl/state.h"

#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

static Literal within(SolverState *state, const Form *form, unsigned width) {
  Literal ends[] = {form_at_most(state, form_constant(state, -wide_power(width - 1)), form),
                    form_at_most(state, form, form_constant(state, wide_power(width - 1) - 1))};
  TheoryTerm *node = atoms_atom(state, NODE_AUXILIARY, NULL);
  LazyClause **before = atoms_direct(state, node, false, STAGE_DEFINITION);
  LEMMA(state, node->literal ^ 1, ends[0]);
  LEMMA(state, node->literal ^ 1, ends[1]);
  atoms_direct(state, node, true, STAGE_DEFINITION);
  LEMMA(state, node->literal, ends[0] ^ 1, ends[1] ^ 1);
  state->lazy_clauses = before;
  return node->literal;
}

static Literal equation(SolverState *state, Term *formula) {
  Term *a = formula->args[0];
  Term *b = formula->args[1];
  bool is_signed = a->width == 32;
  const Form *x = words_residue(state, a, is_signed);
  const Form *y = words_residue(state, b, is_signed);
  Literal literal =
      state_is_word(a) ? form_congruent(state, x, y, a->width) : form_equal(state, x, y);
  TheoryTerm *node = state->atoms.items[literal / 2];
  if (literal > NEVER && !node->term)
    node->term = formula;
  return literal;
}

static Literal atom_for(SolverState *state, Term *formula) {
  Op op = formula->op;
  if (op == OP_EQUAL && formula->args[0]->width &&
      term_same_sort(formula->args[0], formula->args[1]))
    return equation(state, formula);
  bool compares = op == OP_ULT || op == OP_SLT || op == OP_SUM_FITS || op == OP_DIFFERENCE_FITS;
  if (!compares || !state_is_word(formula->args[0]))
    return atoms_atom(state, NODE_FORMULA, formula)->literal;
  const Form *a = words_value(state, formula->args[0], op != OP_ULT);
  const Form *b = words_value(state, formula->args[1], op != OP_ULT);
  if (op == OP_ULT || op == OP_SLT)
    return form_at_most(state, b, a) ^ 1;
  return within(state, form_add(state, a, op == OP_SUM_FITS ? 1 : -1, b), formula->args[0]->width);
}

Literal tseitin_literal(SolverState *state, Term *formula) {
  if (formula->op == OP_BOOL)
    return formula->value ? ALWAYS : NEVER;
  if (formula->op == OP_NOT)
    return tseitin_literal(state, formula->args[0]) ^ 1;
  const char *known = table_get(&state->literals, formula, NULL);
  if (known)
    return (Literal)(uintptr_t)known - 1;
  Literal literal = atom_for(state, formula);
  table_put(&state->literals, formula, NULL, (const char *)NULL + literal + 1);
  const Hypotheses *hypotheses = state->hypotheses;
  Term *negation = logic_not(state->terms, formula);
  Term *fact = hypotheses->holds(hypotheses->context, formula)    ? formula
               : hypotheses->holds(hypotheses->context, negation) ? negation
                                                                  : NULL;
  if (fact) {
    relevancy_record(state, state->terms->yes, fact);
    relevancy_assume(state, fact, CDCL_REACH);
  }
  return literal;
}

Literal tseitin_equal(SolverState *state, Term *a, Term *b) {
  return tseitin_literal(state, logic_equal(state->terms, a, b));
}

/* `refuted` is the literal that says that the conjunction is not as the node has it. */
static void expand_conjunction(SolverState *state, const Term *formula, Literal refuted,
                               bool negated) {
  Literal literals[formula->arity + 1];
  literals[0] = refuted;
  for (unsigned i = 0; i < formula->arity; i++) {
    literals[i + 1] = tseitin_literal(state, formula->args[i]) ^ 1;
    if (!negated)
      LEMMA(state, refuted, literals[i + 1] ^ 1);
  }
  if (negated)
    atoms_lemma(state, formula->arity + 1, literals);
}

/* Words that are put together from parts are equal when those are. */
static void expand_seam(SolverState *state, Term *a, Term *b, Literal equal, bool negated) {
  Terms *terms = state->terms;
  unsigned seam = a->args[1]->width;
  Literal high = tseitin_equal(state, a->args[0], bits_extract(terms, b, seam, a->width - seam));
  Literal low = tseitin_equal(state, a->args[1], bits_extract(terms, b, 0, seam));
  if (negated) {
    LEMMA(state, equal, high ^ 1, low ^ 1);
  } else {
    LEMMA(state, equal ^ 1, high);
    LEMMA(state, equal ^ 1, low);
  }
}

static void expand_equation(SolverState *state, const TheoryTerm *node, bool negated) {
  Term *a = node->term->args[0];
  Term *b = node->term->args[1];
  bool is_wide = !state_is_word(a);
  if (a->op == OP_CONCAT && (is_wide || (negated && b->op == OP_CONCAT)))
    expand_seam(state, a, b, node->literal, negated);
  else if (b->op == OP_CONCAT && is_wide)
    expand_seam(state, b, a, node->literal, negated);
  else if (negated && a->op != OP_ITE && a->op != OP_ADD)
    congruence_lemma(state, a, b, node->literal);
}

void tseitin_expand(SolverState *state, const TheoryTerm *node, bool negated, Stage stage) {
  Term *formula = node->term;
  Literal refuted = node->literal ^ !negated;
  bool is_equation = formula->op == OP_EQUAL;
  SortKind about = formula->arity ? formula->args[0]->sort->kind : SORT_ANY;
  if (node->kind == NODE_IDENTICAL || formula->op == OP_AGREE || formula->op == OP_LAXER) {
    if (negated)
      arrays_expand_relation(state, node, stage);
  } else if (node->kind == NODE_FORMULA && formula->op != OP_AND && formula->op != OP_ITE &&
             !(is_equation && term_same_sort(formula, formula->args[0]) &&
               term_same_sort(formula, formula->args[1]))) {
    operations_expand(state, node, stage);
  } else if (stage != STAGE_DEFINITION) {
    return;
  } else if (formula->op == OP_AND) {
    expand_conjunction(state, formula, refuted, negated);
  } else if (about == SORT_BOOL) {
    Literal condition = tseitin_literal(state, formula->args[0]);
    Literal then = tseitin_literal(state, formula->args[1]);
    Literal otherwise = is_equation ? then ^ 1 : tseitin_literal(state, formula->args[2]);
    LEMMA(state, refuted, condition ^ 1, then ^ negated);
    LEMMA(state, refuted, condition, otherwise ^ negated);
  } else {
    expand_equation(state, node, negated);
  }
}
