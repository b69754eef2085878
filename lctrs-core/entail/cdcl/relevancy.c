/* Chooses hypotheses by the model: those that it breaks are wanted, and those that it keeps are
   not. A poor choice loses a proof, and never makes a false one. */
#include "lctrs-core/entail/cdcl/state.h"

#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

enum { UNRELATED = 100 };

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

static Estimate estimate(SolverState *state, Term *term, Rating *rating);

static Estimate estimate_connective(SolverState *state, const Term *term, Rating *rating) {
  if (term->op == OP_ITE) {
    Estimate condition = estimate(state, term->args[0], rating);
    return condition.known ? estimate(state, term->args[2 - condition.value], rating) : unknown;
  }
  Estimate all = {true, 1};
  for (unsigned i = 0; i < term->arity; i++) {
    Estimate part = estimate(state, term->args[i], rating);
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
         (state_is_word(term->args[0]) || term->args[0]->sort->kind == SORT_BOOL);
}

/* NULL unless the last walk reached a node for the term. */
static const TheoryTerm *node_of(SolverState *state, const Term *term, uint64_t *value) {
  if (term->sort->kind != SORT_BOOL) {
    const TheoryTerm *node = table_get(&state->numbers, term, NULL);
    if (!state_reached(state, node))
      return NULL;
    *value = (uint64_t)simplex_value(&state->simplex, node->unknown) & low_bits(term->width);
    return node;
  }
  Literal literal = (Literal)(uintptr_t)table_get(&state->literals, term, NULL);
  const TheoryTerm *node = literal ? state->atoms.items[(literal - 1) / 2] : NULL;
  if (!state_reached(state, node))
    return NULL;
  *value = clauses_value(&state->clauses, literal - 1) > 0;
  return node;
}

static Estimate estimate(SolverState *state, Term *term, Rating *rating) {
  if (term->op == OP_BOOL || term_is_small(term))
    return (Estimate){true, term->value};
  Estimate result = {true, 0};
  const TheoryTerm *node = term->op == OP_NOT ? NULL : node_of(state, term, &result.value);
  if (node) {
    rating->depth = node->depth < rating->depth ? node->depth : rating->depth;
    return result;
  }
  bool is_connective = term->op == OP_AND || (term->op == OP_ITE && !term->width);
  if (--rating->visits < 0 || !(is_connective || is_computed(term))) {
    /* A fact about a Skolem address says nothing of other terms. */
    rating->foreign += term->op == OP_UNINTERPRETED && term->arity == 0 ? UNRELATED : 1;
    return unknown;
  }
  if (is_connective)
    return estimate_connective(state, term, rating);
  result = estimate(state, term->args[0], rating);
  bool is_unary = term->op == OP_NOT || term->op == OP_EXTRACT || term->op == OP_SEXT;
  if (is_unary)
    result.value = apply(term, result.value, 0);
  for (unsigned i = 1; i < term->arity && !is_unary; i++) {
    Estimate next = estimate(state, term->args[i], rating);
    result = (Estimate){result.known && next.known, apply(term, result.value, next.value)};
  }
  result.value &= low_bits(term->width ? term->width : 1);
  return result;
}

void relevancy_assume(SolverState *state, Term *formula, unsigned depth) {
  Literal literal = tseitin_literal(state, formula);
  VECTOR_PUSH(state->roots, {clauses_lemma(&state->clauses, 1, &literal), depth});
}

void relevancy_record(SolverState *state, Term *guard, Term *formula) {
  if (state->terms->listener)
    VECTOR_PUSH(state->assumed, {guard, formula});
}

static bool take(SolverState *state, const Rating *rating) {
  const Hypotheses *hypotheses = state->hypotheses;
  Term *guard = hypotheses->guard(hypotheses->context, rating->candidate);
  table_put(&state->offered, rating->candidate, state, state);
  if (guard == state->terms->no)
    return false;
  relevancy_record(state, guard, rating->candidate);
  Literal literals[] = {tseitin_literal(state, rating->candidate),
                        tseitin_literal(state, guard) ^ 1};
  unsigned depth = rating->depth + 1 + 2 * rating->foreign;
  depth = depth + 3 > state->reach ? state->reach - 3 : depth;
  VECTOR_PUSH(state->roots, {clauses_lemma(&state->clauses, 2, literals), depth});
  return true;
}

static void collect_candidates(SolverState *state) {
  const Hypotheses *hypotheses = state->hypotheses;
  TermVector *candidates = &state->candidates;
  unsigned kept = candidates->count;
  if (!state->offered.count) {
    table_put(&state->offered, state, NULL, state);
    hypotheses->suggest(hypotheses->context, NULL, candidates);
  }
  VECTOR_EACH (entry, state->reached) {
    TheoryTerm *node = *entry;
    if (node->term && !node->introduced)
      hypotheses->suggest(hypotheses->context, node->term, candidates);
    node->introduced = true;
  }
  for (unsigned i = kept; i < candidates->count; i++)
    if (!table_get(&state->offered, candidates->items[i], NULL)) {
      table_put(&state->offered, candidates->items[i], NULL, state);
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
static bool is_held_back(const SolverState *state, const Term *candidate) {
  return !state->has_low_bits && state->reach < CDCL_ALIGNMENT_REACH && candidate->op == OP_EQUAL &&
         candidate->args[0]->op == OP_EXTRACT && candidate->args[0]->width <= LOW_BITS &&
         candidate->args[0]->args[0]->width == 64;
}

bool relevancy_extend(SolverState *state, unsigned open) {
  collect_candidates(state);
  VECTOR(Rating) ratings = {0};
  unsigned kept = 0;
  VECTOR_EACH (candidate, state->candidates) {
    if (table_get(&state->offered, *candidate, state))
      continue;
    state->candidates.items[kept++] = *candidate;
    if (is_held_back(state, *candidate))
      continue;
    Rating rating = {*candidate, CDCL_VISITS, 0, CDCL_REACH};
    Estimate truth = estimate(state, *candidate, &rating);
    state->simplex.work += 2 + CDCL_VISITS - rating.visits;
    if (open ? !truth.known && rating.depth < CDCL_REACH &&
                   rating.foreign % UNRELATED == rating.foreign
             : truth.known && !truth.value) {
      rating.foreign = truth.known                     ? 0
                       : rating.foreign > CDCL_FOREIGN ? CDCL_FOREIGN
                                                       : rating.foreign;
      VECTOR_PUSH(ratings, rating);
    }
  }
  state->candidates.count = kept;
  if (ratings.count)
    qsort(ratings.items, ratings.count, sizeof(Rating), by_promise);
  unsigned taken = 0;
  for (unsigned i = 0; i < ratings.count && taken < (open ? open : CDCL_BROKEN); i++)
    taken += take(state, &ratings.items[i]);
  VECTOR_FREE(ratings);
  return taken > 0;
}
