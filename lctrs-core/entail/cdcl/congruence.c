/* Equal arguments give equal results. The lemma is made for the pairs on which a model errs. */
#include "lctrs-core/entail/cdcl/state.h"

#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

static bool same_symbol(const Term *a, const Term *b) {
  return a->symbol == b->symbol && a->arity == b->arity && a->arity > 0 && term_same_sort(a, b) &&
         a->op != OP_VARIABLE && a->op != OP_MAP;
}

/* The places at which two applications differ. */
typedef struct {
  unsigned count;
  Term *pairs[CDCL_ARGUMENTS][2];
} Mismatch;

static bool add_mismatch(Mismatch *mismatch, Term *a, Term *b) {
  if (a == b)
    return true;
  if (a->op == OP_CONSTRUCTOR && same_symbol(a, b)) {
    for (unsigned i = 0; i < a->arity; i++)
      if (!add_mismatch(mismatch, a->args[i], b->args[i]))
        return false;
    return true;
  }
  SortKind kind = a->sort->kind;
  if (!term_same_sort(a, b) || (kind != SORT_BITS && kind != SORT_BOOL && kind != SORT_MEMORY) ||
      (term_is_literal(a) && term_is_literal(b)) || mismatch->count == CDCL_ARGUMENTS)
    return false;
  mismatch->pairs[mismatch->count][0] = a;
  mismatch->pairs[mismatch->count++][1] = b;
  return true;
}

static bool commutes(const Term *term) {
  Op op = term->op;
  return (op >= OP_BITS_AND && op <= OP_BITS_XOR) || op == OP_MULTIPLY || op == OP_PRODUCT_FITS;
}

static uint64_t estimate(SolverState *state, Term *term) {
  return (uint64_t)form_estimate(state, words_residue(state, term, false)) & low_bits(term->width);
}

static bool look_equal(SolverState *state, Term *a, Term *b) {
  return !a->width || (a->width == b->width && estimate(state, a) == estimate(state, b));
}

/* False when the arguments cannot be equal. Those that commute are matched as well as may be. */
static bool find_mismatch(SolverState *state, const Term *a, const Term *b, Mismatch *mismatch) {
  mismatch->count = 0;
  if (!same_symbol(a, b))
    return false;
  Term *others[b->arity];
  for (unsigned i = 0; i < b->arity; i++)
    others[i] = b->args[i];
  for (int exact = 1; exact >= 0 && commutes(a); exact--)
    for (unsigned i = 0; i < a->arity; i++)
      for (unsigned j = 0; j < a->arity && others[i] != a->args[i]; j++)
        if (others[j] != a->args[j] &&
            (exact ? others[j] == a->args[i] : look_equal(state, others[j], a->args[i]))) {
          Term *moved = others[i];
          others[i] = others[j];
          others[j] = moved;
        }
  for (unsigned i = 0; i < a->arity; i++)
    if (!add_mismatch(mismatch, a->args[i], others[i]))
      return false;
  return true;
}

static void add_lemma(SolverState *state, const Mismatch *mismatch, Literal conclusion) {
  Literal literals[CDCL_ARGUMENTS + 1];
  for (unsigned i = 0; i < mismatch->count; i++) {
    Term *const *pair = mismatch->pairs[i];
    literals[i] = (pair[0]->sort->kind == SORT_MEMORY ? arrays_identical
                                                      : tseitin_equal)(state, pair[0], pair[1]) ^
                  1;
  }
  literals[mismatch->count] = conclusion;
  atoms_lemma(state, mismatch->count + 1, literals);
}

void congruence_lemma(SolverState *state, Term *a, Term *b, Literal conclusion) {
  Mismatch mismatch;
  if (find_mismatch(state, a, b, &mismatch))
    add_lemma(state, &mismatch, conclusion);
}

static bool correct_pair(SolverState *state, TheoryTerm *a, TheoryTerm *b) {
  Mismatch mismatch;
  if ((a->kind == NODE_FORMULA ? atoms_is_false(state, a) == atoms_is_false(state, b)
                               : look_equal(state, a->term, b->term)) ||
      !find_mismatch(state, a->term, b->term, &mismatch))
    return false;
  for (unsigned i = 0; i < mismatch.count; i++)
    if (!look_equal(state, mismatch.pairs[i][0], mismatch.pairs[i][1]))
      return false;
  const void *occasion = (const char *)b + atoms_is_false(state, a);
  if (table_get(&state->pairs, a, occasion))
    return false;
  table_put(&state->pairs, a, occasion, a);
  atoms_direct(state, a, atoms_is_false(state, a), STAGE_DEFINITION);
  add_lemma(state, &mismatch, words_is(state, a, b->term));
  return true;
}

/* Of two loads from one memory, one may be a part of the other. */
static bool correct_overlap(SolverState *state, TheoryTerm *small, const TheoryTerm *large) {
  Terms *terms = state->terms;
  Term *part = small->term;
  Term *whole = large->term;
  if (part->args[0] != whole->args[0] || part->width >= whole->width)
    return false;
  uint64_t distance = estimate(state, part->args[1]) - estimate(state, whole->args[1]);
  if (distance > (whole->width - part->width) / 8)
    return false;
  Term *there =
      logic_equal(terms, part->args[1], linear_offset(terms, whole->args[1], (int64_t)distance));
  Term *piece = bits_extract(terms, whole, 8 * (unsigned)distance, part->width);
  if (piece == part || table_get(&state->pairs, small, piece))
    return false;
  table_put(&state->pairs, small, piece, small);
  atoms_direct(state, small, false, STAGE_DEFINITION);
  LEMMA(state, tseitin_literal(state, there) ^ 1, words_is(state, small, piece));
  return true;
}

/* Products of unknowns have no terms to go by. */
static bool correct_products(SolverState *state, TheoryTerm *a, const TheoryTerm *b) {
  for (int turn = 0; turn < 2 && a->width == b->width; turn++) {
    uint64_t errors[3] = {
        (uint64_t)(form_estimate(state, a->form) - form_estimate(state, b->form))};
    for (int i = 0; i < 2; i++)
      errors[i + 1] = (uint64_t)(form_estimate(state, a->factors[i]) -
                                 form_estimate(state, b->factors[i ^ turn]));
    const void *occasion = (const char *)b + turn;
    if (!errors[0] || ((errors[1] | errors[2]) & low_bits(a->width)) ||
        table_get(&state->pairs, a, occasion))
      continue;
    table_put(&state->pairs, a, occasion, a);
    atoms_direct(state, a, false, STAGE_DEFINITION);
    LEMMA(state, form_congruent(state, a->factors[0], b->factors[turn], a->width) ^ 1,
          form_congruent(state, a->factors[1], b->factors[!turn], a->width) ^ 1,
          form_equal(state, a->form, b->form));
    return true;
  }
  return false;
}

/* Of two objects, one ends before the other starts. */
static bool correct_placement(SolverState *state, TheoryTerm *a, const TheoryTerm *b) {
  Term *objects[] = {a->term, b->term};
  if (table_get(&state->pairs, a, b->term))
    return false;
  for (int i = 0; i < 2; i++)
    if (estimate(state, objects[i]) < estimate(state, objects[!i]) &&
        estimate(state, objects[!i]) - estimate(state, objects[i]) >=
            bounds_of(state->terms, placement_size(objects[i])).umax)
      return false;
  table_put(&state->pairs, a, b->term, a);
  atoms_direct(state, a, false, STAGE_DEFINITION);
  Literal orders[2];
  Literal is_empty[2];
  for (int i = 0; i < 2; i++) {
    const Form *size = words_value(state, placement_size(objects[i]), false);
    const Form *end = form_add(state, words_value(state, objects[i], false), 1, size);
    orders[i] = form_at_most(state, end, words_value(state, objects[!i], false));
    is_empty[i] = form_at_most(state, size, form_constant(state, 0));
  }
  LEMMA(state, is_empty[0], is_empty[1], orders[0], orders[1]);
  return true;
}

static bool is_application(const TheoryTerm *node) {
  if (node->kind != NODE_NUMBER && node->kind != NODE_FORMULA)
    return node->factors[0] != NULL;
  Op op = node->term->op;
  return op == OP_UNINTERPRETED || (op > OP_EQUAL && op != OP_AGREE && op != OP_LAXER);
}

static bool correct(SolverState *state, TheoryTerm *a, TheoryTerm *b) {
  if (!a->term || !b->term)
    return !a->term && !b->term && correct_products(state, a, b);
  if (a->term->symbol != b->term->symbol)
    return false;
  state->simplex.work += 4;
  if (placement_are_distinct(state->terms, a->term, b->term))
    return correct_placement(state, a, b);
  return correct_pair(state, a, b) ||
         (a->term->op == OP_LOAD && (correct_overlap(state, a, b) || correct_overlap(state, b, a)));
}

bool congruence_correct(SolverState *state) {
  TheoryTermVector earlier = {0};
  unsigned corrections = 0;
  for (unsigned i = 0; i < state->reached.count && corrections < CDCL_CONGRUENCES; i++) {
    TheoryTerm *node = state->reached.items[i];
    if (!is_application(node))
      continue;
    VECTOR_EACH (other, earlier)
      corrections += correct(state, *other, node);
    VECTOR_PUSH(earlier, node);
  }
  VECTOR_FREE(earlier);
  return corrections > 0;
}
