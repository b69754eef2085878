/* Chooses hypotheses by the model: those that it breaks are wanted, and those that it keeps are
   not. A poor choice loses a proof, and never makes a false one. */
#include "lctrs-core/entail/cdcl/state.h"

#include "lctrs-core/theory/theory.h"

enum { MAX_VISITS = 48, MAX_BROKEN = 6, UNRELATED = 100, MAX_FOREIGN = 4, ALIGNMENT_REACH = 60 };

/* What the model says of a candidate. */
typedef struct {
  Term *candidate;
  int visits;
  unsigned foreign; /* Its unknowns that the model lacks. */
  unsigned depth;   /* Of the nearest that the model has. */
} Rating;

typedef struct {
  bool known;
  uint64_t value;
} Estimate;

static const Estimate unknown = {false, 0};

static Estimate estimate(Tableau *tableau, Term *term, Rating *rating);

static Estimate estimate_connective(Tableau *tableau, const Term *term, Rating *rating) {
  if (term->op == OP_ITE) {
    Estimate condition = estimate(tableau, term->args[0], rating);
    return condition.known ? estimate(tableau, term->args[2 - condition.value], rating) : unknown;
  }
  Estimate all = {true, 1};
  for (unsigned i = 0; i < term->arity; i++) {
    Estimate part = estimate(tableau, term->args[i], rating);
    if (part.known && !part.value)
      return part;
    all.known &= part.known;
  }
  return all;
}

static bool fits(Wide number, unsigned width) {
  return number == sign_extended((uint64_t)number, width);
}

static uint64_t apply(const Term *term, uint64_t a, uint64_t b) {
  unsigned width = term->args[0]->width ? term->args[0]->width : 1;
  Wide x = sign_extended(a, width);
  Wide y = sign_extended(b, width);
  switch (term->op) {
  case OP_NOT:
    return !a;
  case OP_EQUAL:
    return a == b;
  case OP_ADD:
    return a + b;
  case OP_MULTIPLY:
    return a * b;
  case OP_BITS_AND:
    return a & b;
  case OP_BITS_OR:
    return a | b;
  case OP_BITS_XOR:
    return a ^ b;
  case OP_CONCAT:
    return a << term->args[1]->width | b;
  case OP_EXTRACT:
    return a >> term->args[1]->value;
  case OP_SEXT:
    return (uint64_t)x;
  case OP_ULT:
    return a < b;
  case OP_SLT:
    return x < y;
  default:
    return fits(term->op == OP_SUM_FITS       ? x + y
                : term->op == OP_PRODUCT_FITS ? x * y
                                              : x - y,
                width);
  }
}

static bool is_computed(const Term *term) {
  Op op = term->op;
  bool listed = op == OP_NOT || (op >= OP_EQUAL && op <= OP_MULTIPLY) ||
                (op >= OP_BITS_AND && op <= OP_BITS_XOR) ||
                (op >= OP_CONCAT && op <= OP_PRODUCT_FITS);
  return listed && term->width <= 64 &&
         (tableau_is_word(term->args[0]) || term->args[0]->sort->kind == SORT_BOOL);
}

/* NULL unless the last walk reached a node for the term. */
static const Node *node_of(Tableau *tableau, const Term *term, uint64_t *value) {
  if (term->sort->kind != SORT_BOOL) {
    const Node *node = table_get(&tableau->numbers, term, NULL);
    if (!tableau_reached(tableau, node))
      return NULL;
    *value = (uint64_t)simplex_value(&tableau->simplex, node->unknown) & low_bits(term->width);
    return node;
  }
  Literal literal = (Literal)(uintptr_t)table_get(&tableau->literals, term, NULL);
  const Node *node = literal ? tableau->atoms.items[(literal - 1) / 2] : NULL;
  if (!tableau_reached(tableau, node))
    return NULL;
  *value = clauses_value(&tableau->clauses, literal - 1) > 0;
  return node;
}

static Estimate estimate(Tableau *tableau, Term *term, Rating *rating) {
  if (term->op == OP_BOOL || term_is_small(term))
    return (Estimate){true, term->value};
  Estimate result = {true, 0};
  const Node *node = term->op == OP_NOT ? NULL : node_of(tableau, term, &result.value);
  if (node) {
    rating->depth = node->depth < rating->depth ? node->depth : rating->depth;
    return result;
  }
  bool is_connective = term->op == OP_AND || (term->op == OP_ITE && !term->width);
  if (--rating->visits < 0 || !(is_connective || is_computed(term))) {
    /* A fact about a probe says nothing of other terms. */
    rating->foreign += term->op == OP_UNINTERPRETED && term->arity == 0 ? UNRELATED : 1;
    return unknown;
  }
  if (is_connective)
    return estimate_connective(tableau, term, rating);
  result = estimate(tableau, term->args[0], rating);
  bool is_unary = term->op == OP_NOT || term->op == OP_EXTRACT || term->op == OP_SEXT;
  if (is_unary)
    result.value = apply(term, result.value, 0);
  for (unsigned i = 1; i < term->arity && !is_unary; i++) {
    Estimate next = estimate(tableau, term->args[i], rating);
    result = (Estimate){result.known && next.known, apply(term, result.value, next.value)};
  }
  result.value &= low_bits(term->width ? term->width : 1);
  return result;
}

void choosing_assume(Tableau *tableau, Term *formula, unsigned depth) {
  Literal literal = formulas_literal(tableau, formula);
  VECTOR_PUSH(tableau->roots, {clauses_lemma(&tableau->clauses, 1, &literal), depth});
}

static bool take(Tableau *tableau, const Rating *rating) {
  const Hypotheses *hypotheses = tableau->hypotheses;
  Term *guard = hypotheses->guard(hypotheses->context, rating->candidate);
  table_put(&tableau->offered, rating->candidate, tableau, tableau);
  if (guard == tableau->terms->no)
    return false;
  Literal literals[] = {formulas_literal(tableau, rating->candidate),
                        formulas_literal(tableau, guard) ^ 1};
  unsigned depth = rating->depth + 1 + 2 * rating->foreign;
  depth = depth + 3 > tableau->reach ? tableau->reach - 3 : depth;
  VECTOR_PUSH(tableau->roots, {clauses_lemma(&tableau->clauses, 2, literals), depth});
  return true;
}

static void collect_candidates(Tableau *tableau) {
  const Hypotheses *hypotheses = tableau->hypotheses;
  TermVector *candidates = &tableau->candidates;
  unsigned kept = candidates->count;
  if (!tableau->offered.count) {
    table_put(&tableau->offered, tableau, NULL, tableau);
    hypotheses->suggest(hypotheses->context, NULL, candidates);
  }
  VECTOR_EACH (entry, tableau->reached) {
    Node *node = *entry;
    if (node->term && !node->introduced)
      hypotheses->suggest(hypotheses->context, node->term, candidates);
    node->introduced = true;
  }
  for (unsigned i = kept; i < candidates->count; i++)
    if (!table_get(&tableau->offered, candidates->items[i], NULL)) {
      table_put(&tableau->offered, candidates->items[i], NULL, tableau);
      candidates->items[kept++] = candidates->items[i];
    }
  candidates->count = kept;
}

static int by_promise(const void *one, const void *other) {
  const Rating *a = one;
  const Rating *b = other;
  int difference = (int)(2 * a->depth + 8 * a->foreign) - a->visits -
                   ((int)(2 * b->depth + 8 * b->foreign) - b->visits);
  return difference ? difference : a->candidate->hash < b->candidate->hash ? -1 : 1;
}

/* Facts about alignment are many, make values hard to find, and seldom bear on other goals. */
static bool is_held_back(const Tableau *tableau, const Term *candidate) {
  return !tableau->has_low_bits && tableau->reach < ALIGNMENT_REACH && candidate->op == OP_EQUAL &&
         candidate->args[0]->op == OP_EXTRACT && candidate->args[0]->width <= LOW_BITS &&
         candidate->args[0]->args[0]->width == 64;
}

bool choosing_extend(Tableau *tableau, unsigned open) {
  collect_candidates(tableau);
  VECTOR(Rating) ratings = {0};
  unsigned kept = 0;
  VECTOR_EACH (candidate, tableau->candidates) {
    if (table_get(&tableau->offered, *candidate, tableau))
      continue;
    tableau->candidates.items[kept++] = *candidate;
    if (is_held_back(tableau, *candidate))
      continue;
    Rating rating = {*candidate, MAX_VISITS, 0, MAX_REACH};
    Estimate truth = estimate(tableau, *candidate, &rating);
    tableau->simplex.work += 2 + MAX_VISITS - rating.visits;
    if (open ? !truth.known && rating.depth < MAX_REACH &&
                   rating.foreign % UNRELATED == rating.foreign
             : truth.known && !truth.value) {
      rating.foreign = truth.known                    ? 0
                       : rating.foreign > MAX_FOREIGN ? MAX_FOREIGN
                                                      : rating.foreign;
      VECTOR_PUSH(ratings, rating);
    }
  }
  tableau->candidates.count = kept;
  if (ratings.count)
    qsort(ratings.items, ratings.count, sizeof(Rating), by_promise);
  unsigned taken = 0;
  for (unsigned i = 0; i < ratings.count && taken < (open ? open : MAX_BROKEN); i++)
    taken += take(tableau, &ratings.items[i]);
  VECTOR_FREE(ratings);
  return taken > 0;
}
