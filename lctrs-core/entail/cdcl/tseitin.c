/* Formulas as literals, and what follows from each being true or false. */
#include "lctrs-core/entail/cdcl/state.h"

#include "lctrs-core/theory/theory.h"

static Literal within(Tableau *tableau, const Form *form, unsigned width) {
  Literal ends[] = {form_at_most(tableau, form_constant(tableau, -wide_power(width - 1)), form),
                    form_at_most(tableau, form, form_constant(tableau, wide_power(width - 1) - 1))};
  Node *node = nodes_atom(tableau, NODE_AUXILIARY, NULL);
  Duty **before = nodes_direct(tableau, node, false, STAGE_DEFINITION);
  LEMMA(tableau, node->literal ^ 1, ends[0]);
  LEMMA(tableau, node->literal ^ 1, ends[1]);
  nodes_direct(tableau, node, true, STAGE_DEFINITION);
  LEMMA(tableau, node->literal, ends[0] ^ 1, ends[1] ^ 1);
  tableau->duties = before;
  return node->literal;
}

static Literal equation(Tableau *tableau, Term *formula) {
  Term *a = formula->args[0];
  Term *b = formula->args[1];
  bool is_signed = a->width == 32;
  const Form *x = numbers_residue(tableau, a, is_signed);
  const Form *y = numbers_residue(tableau, b, is_signed);
  Literal literal =
      tableau_is_word(a) ? form_congruent(tableau, x, y, a->width) : form_equal(tableau, x, y);
  Node *node = tableau->atoms.items[literal / 2];
  if (literal > NEVER && !node->term)
    node->term = formula;
  return literal;
}

static Literal atom_for(Tableau *tableau, Term *formula) {
  Op op = formula->op;
  if (op == OP_EQUAL && formula->args[0]->width &&
      term_same_sort(formula->args[0], formula->args[1]))
    return equation(tableau, formula);
  bool compares = op == OP_ULT || op == OP_SLT || op == OP_SUM_FITS || op == OP_DIFFERENCE_FITS;
  if (!compares || !tableau_is_word(formula->args[0]))
    return nodes_atom(tableau, NODE_FORMULA, formula)->literal;
  const Form *a = numbers_value(tableau, formula->args[0], op != OP_ULT);
  const Form *b = numbers_value(tableau, formula->args[1], op != OP_ULT);
  if (op == OP_ULT || op == OP_SLT)
    return form_at_most(tableau, b, a) ^ 1;
  return within(tableau, form_add(tableau, a, op == OP_SUM_FITS ? 1 : -1, b),
                formula->args[0]->width);
}

Literal formulas_literal(Tableau *tableau, Term *formula) {
  if (formula->op == OP_BOOL)
    return formula->value ? ALWAYS : NEVER;
  if (formula->op == OP_NOT)
    return formulas_literal(tableau, formula->args[0]) ^ 1;
  const char *known = table_get(&tableau->literals, formula, NULL);
  if (known)
    return (Literal)(uintptr_t)known - 1;
  Literal literal = atom_for(tableau, formula);
  table_put(&tableau->literals, formula, NULL, (const char *)NULL + literal + 1);
  const Hypotheses *hypotheses = tableau->hypotheses;
  Term *negation = logic_not(tableau->terms, formula);
  if (hypotheses->holds(hypotheses->context, formula))
    choosing_assume(tableau, formula, MAX_REACH);
  else if (hypotheses->holds(hypotheses->context, negation))
    choosing_assume(tableau, negation, MAX_REACH);
  return literal;
}

Literal formulas_equal(Tableau *tableau, Term *a, Term *b) {
  return formulas_literal(tableau, logic_equal(tableau->terms, a, b));
}

/* `refuted` is the literal that says that the conjunction is not as the node has it. */
static void expand_conjunction(Tableau *tableau, const Term *formula, Literal refuted,
                               bool negated) {
  Literal literals[formula->arity + 1];
  literals[0] = refuted;
  for (unsigned i = 0; i < formula->arity; i++) {
    literals[i + 1] = formulas_literal(tableau, formula->args[i]) ^ 1;
    if (!negated)
      LEMMA(tableau, refuted, literals[i + 1] ^ 1);
  }
  if (negated)
    nodes_lemma(tableau, formula->arity + 1, literals);
}

/* Words that are put together from parts are equal when those are. */
static void expand_seam(Tableau *tableau, Term *a, Term *b, Literal equal, bool negated) {
  Terms *terms = tableau->terms;
  unsigned seam = a->args[1]->width;
  Literal high = formulas_equal(tableau, a->args[0], bits_extract(terms, b, seam, a->width - seam));
  Literal low = formulas_equal(tableau, a->args[1], bits_extract(terms, b, 0, seam));
  if (negated) {
    LEMMA(tableau, equal, high ^ 1, low ^ 1);
  } else {
    LEMMA(tableau, equal ^ 1, high);
    LEMMA(tableau, equal ^ 1, low);
  }
}

static void expand_equation(Tableau *tableau, const Node *node, bool negated) {
  Term *a = node->term->args[0];
  Term *b = node->term->args[1];
  bool is_wide = !tableau_is_word(a);
  if (a->op == OP_CONCAT && (is_wide || (negated && b->op == OP_CONCAT)))
    expand_seam(tableau, a, b, node->literal, negated);
  else if (b->op == OP_CONCAT && is_wide)
    expand_seam(tableau, b, a, node->literal, negated);
  else if (negated && a->op != OP_ITE && a->op != OP_ADD)
    congruence_lemma(tableau, a, b, node->literal);
}

void formulas_expand(Tableau *tableau, const Node *node, bool negated, Stage stage) {
  Term *formula = node->term;
  Literal refuted = node->literal ^ !negated;
  bool is_equation = formula->op == OP_EQUAL;
  SortKind about = formula->arity ? formula->args[0]->sort->kind : SORT_ANY;
  if (node->kind == NODE_IDENTICAL || formula->op == OP_AGREE || formula->op == OP_LAXER) {
    if (negated)
      memories_expand_relation(tableau, node, stage);
  } else if (node->kind == NODE_FORMULA && formula->op != OP_AND && formula->op != OP_ITE &&
             !(is_equation && term_same_sort(formula, formula->args[0]) &&
               term_same_sort(formula, formula->args[1]))) {
    operations_expand(tableau, node, stage);
  } else if (stage != STAGE_DEFINITION) {
    return;
  } else if (formula->op == OP_AND) {
    expand_conjunction(tableau, formula, refuted, negated);
  } else if (about == SORT_BOOL) {
    Literal condition = formulas_literal(tableau, formula->args[0]);
    Literal then = formulas_literal(tableau, formula->args[1]);
    Literal otherwise = is_equation ? then ^ 1 : formulas_literal(tableau, formula->args[2]);
    LEMMA(tableau, refuted, condition ^ 1, then ^ negated);
    LEMMA(tableau, refuted, condition, otherwise ^ negated);
  } else {
    expand_equation(tableau, node, negated);
  }
}
