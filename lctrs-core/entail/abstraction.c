#include "lctrs-core/entail/abstraction.h"

#include "lctrs-core/rewrite/rewrite.h"
#include "lctrs-core/theory/memory.h"
#include "limits/limits.h"

static const char closed = 0;
static const char opened = 0;
static const char unfolded = 0; /* Open, and so is its definition. */

bool abstraction_has(const Abstraction *abstraction, const Term *term) {
  return table_get(&abstraction->states, term, NULL) != NULL;
}

bool abstraction_is_light(const Term *term) {
  switch (term->op) {
  case OP_NOT:
  case OP_AND:
  case OP_EXTRACT:
  case OP_CONCAT:
  case OP_SEXT:
  case OP_CONSTRUCTOR:
    return true;
  case OP_ITE:
  case OP_EQUAL:
    return term->args[1]->sort->kind == SORT_BOOL;
  default:
    return false;
  }
}

/* Divisions are so costly that at first the solver is only told how large they can be. */
static bool is_held_back(const Abstraction *abstraction, const Term *term) {
  return !abstraction->coarse && !abstraction->bytes && term->op >= OP_UDIV &&
         term->op <= OP_SREM && term->width > 16 && term->width <= 64;
}

static bool can_open(const Term *term, bool coarse) {
  return term->op != OP_VARIABLE && term->op != OP_MAP && term->arity > 0 &&
         !(term->op == OP_UNINTERPRETED && term->symbol->places) &&
         (coarse || term->sort->kind != SORT_MEMORY || term->op == OP_UNINTERPRETED);
}

static Term *definition(const Abstraction *abstraction, Term *term) {
  if (abstraction->coarse || (term->op != OP_LOAD && term->op != OP_AGREE))
    return NULL;
  Op memory = term->args[0]->op;
  bool known =
      memory == OP_WRITE || memory == OP_SPLICE || (memory == OP_TABLE && abstraction->bytes);
  return known || abstraction->bytes || term->op == OP_AGREE
             ? memory_axiom(abstraction->terms, term)
             : NULL;
}

static void add(Abstraction *abstraction, Term *term) {
  if (term_is_literal(term) || abstraction_has(abstraction, term))
    return;
  table_put(&abstraction->states, term, NULL, &closed);
  VECTOR_PUSH(abstraction->members, term);
}

static void open_one(Abstraction *abstraction, Term *term, Term *defined) {
  add(abstraction, term);
  if (table_get(&abstraction->states, term, NULL) != &unfolded)
    table_put(&abstraction->states, term, NULL, defined ? &unfolded : &opened);
  for (unsigned i = 0; i < term->arity; i++)
    add(abstraction, term->args[i]);
  if (defined)
    add(abstraction, defined);
}

static void enqueue(TermVector *queue, Table *seen, Term *term) {
  if (!term || term_is_literal(term) || table_get(seen, term, NULL))
    return;
  table_put(seen, term, NULL, term);
  VECTOR_PUSH(*queue, term);
}

static void enqueue_parts(TermVector *queue, Table *seen, Term *term, Term *defined) {
  for (unsigned i = 0; i < term->arity; i++)
    enqueue(queue, seen, term->args[i]);
  enqueue(queue, seen, defined);
}

static void open_from(Abstraction *abstraction, unsigned count, Term *const *roots, int budget,
                      bool light_only) {
  TermVector queue = {0};
  Table seen = {0};
  for (unsigned i = 0; i < count; i++)
    enqueue(&queue, &seen, roots[i]);
  for (unsigned i = 0; i < queue.count && budget > 0; i++) {
    Term *term = queue.items[i];
    bool light = abstraction_is_light(term) ||
                 (abstraction->through_choices && (term->op == OP_ITE || term->op == OP_EQUAL) &&
                  term->sort->kind != SORT_MEMORY);
    if (!can_open(term, abstraction->coarse) || (light_only && !light))
      continue;
    budget -= light ? 1 : 4;
    Term *defined = definition(abstraction, term);
    open_one(abstraction, term, defined);
    enqueue_parts(&queue, &seen, term, defined);
  }
  VECTOR_FREE(queue);
  table_free(&seen);
}

void abstraction_open(Abstraction *abstraction, Term *term, int budget, bool light_only) {
  add(abstraction, term);
  open_from(abstraction, 1, &term, budget, light_only);
}

void abstraction_deepen(Abstraction *abstraction, int budget, bool light_only) {
  TermVector frontier = {0};
  VECTOR_EACH (member, abstraction->members)
    if (table_get(&abstraction->states, *member, NULL) == &closed)
      VECTOR_PUSH(frontier, *member);
  open_from(abstraction, frontier.count, frontier.items, budget, light_only);
  VECTOR_FREE(frontier);
}

/* Both terms are searched in turns, and neither search goes on below what the other has found. */
void abstraction_open_difference(Abstraction *abstraction, Term *a, Term *b, unsigned reach) {
  TermVector queues[2] = {0};
  Table seen[2] = {0};
  Table searched = {0};
  enqueue(&queues[0], &seen[0], a);
  enqueue(&queues[1], &seen[1], b);
  for (unsigned i = 0; i < reach && (i < queues[0].count || i < queues[1].count); i++)
    for (int side = 0; side < 2; side++) {
      Term *term = i < queues[side].count ? queues[side].items[i] : NULL;
      if (!term || !can_open(term, abstraction->coarse) || table_get(&seen[!side], term, NULL))
        continue;
      bool same_memory = !abstraction->bytes && term->op == OP_LOAD &&
                         table_get(&seen[!side], term->args[0], NULL);
      Term *defined = same_memory ? NULL : definition(abstraction, term);
      table_put(&searched, term, NULL, defined ? defined : term);
      enqueue_parts(&queues[side], &seen[side], term, defined);
    }
  TermVector queue = {0};
  Table reached = {0};
  enqueue(&queue, &reached, a);
  enqueue(&queue, &reached, b);
  for (unsigned i = 0; i < queue.count; i++) {
    Term *term = queue.items[i];
    Term *defined = table_get(&searched, term, NULL);
    add(abstraction, term);
    if (!defined || (table_get(&seen[0], term, NULL) && table_get(&seen[1], term, NULL)))
      continue;
    open_one(abstraction, term, defined == term ? NULL : defined);
    enqueue_parts(&queue, &reached, term, defined);
  }
  for (int side = 0; side < 2; side++) {
    VECTOR_FREE(queues[side]);
    table_free(&seen[side]);
  }
  VECTOR_FREE(queue);
  table_free(&reached);
  table_free(&searched);
}

static void connect(Abstraction *abstraction, Term *term, int depth, int *budget) {
  if (term_is_literal(term) || abstraction_has(abstraction, term))
    return;
  depth -= !abstraction_is_light(term);
  if (depth >= 0 && can_open(term, abstraction->coarse) && --*budget > 0) {
    for (unsigned i = 0; i < term->arity; i++)
      connect(abstraction, term->args[i], depth, budget);
    open_one(abstraction, term, NULL);
  }
  add(abstraction, term);
}

void abstraction_connect(Abstraction *abstraction, Term *term, int depth) {
  int budget = ABSTRACTION_CONNECTING * (depth + 1);
  connect(abstraction, term, depth, &budget);
}

static void add_bounds(Abstraction *abstraction, Term *term, Term *variable) {
  Terms *terms = abstraction->terms;
  unsigned width = term->width;
  Bounds bounds = bounds_of(terms, term);
  int64_t most = (int64_t)(low_bits(width) >> 1);
  Term *known = term_number(terms, width, (int64_t)(bounds.zeros | bounds.ones));
  Term *lemmas[] = {
      logic_equal(terms, bitwise_apply(terms, OP_BITS_AND, 2, (Term *[]){variable, known}),
                  term_number(terms, width, (int64_t)bounds.ones)),
      compare_at_most(terms, OP_ULT, term_number(terms, width, (int64_t)bounds.umin), variable),
      compare_at_most(terms, OP_ULT, variable, term_number(terms, width, (int64_t)bounds.umax)),
      compare_at_most(terms, OP_SLT,
                      term_number(terms, width, bounds.smin < 0 ? bounds.smin : -most - 1),
                      variable),
      compare_at_most(terms, OP_SLT, variable,
                      term_number(terms, width, bounds.smin < 0 ? bounds.smax : most))};
  for (size_t i = 0; i < ARRAY_SIZE(lemmas); i++)
    VECTOR_PUSH(abstraction->lemmas, lemmas[i]);
}

/* What holds of a quotient or a remainder whose operands are not negative. */
static Term *division_lemma(Terms *terms, Op op, Term *result, Term *const *args) {
  Term *zero = term_number(terms, result->width, 0);
  Term *holds = compare_at_most(terms, OP_ULT, result, args[0]);
  if (op == OP_UREM || op == OP_SREM)
    holds = logic_and(terms, holds, compare_less(terms, OP_ULT, result, args[1]));
  Term *given = logic_not(terms, logic_equal(terms, args[1], zero));
  for (int i = 0; i < 2 && (op == OP_SDIV || op == OP_SREM); i++)
    given = logic_and(terms, given, compare_at_most(terms, OP_SLT, zero, args[i]));
  return logic_implies(terms, given, holds);
}

static Term *variable_for(Abstraction *abstraction, Term *term) {
  Terms *terms = abstraction->terms;
  Term *name[] = {terms->nil, term_int(terms, abstraction->variables++)};
  Term *variable = term_variable(terms, term_list(terms, 2, name), term->sort, term->width);
  if (!abstraction->coarse && term->width && term->width <= 64 && term->op != OP_VARIABLE &&
      term->op != OP_LOAD)
    add_bounds(abstraction, term, variable);
  return variable;
}

Term *abstraction_abstract(Abstraction *abstraction, Term *term) {
  if (term->arity == 0 || term->op == OP_MAP)
    return term;
  Term *image = table_get(&abstraction->images, term, NULL);
  if (image)
    return image;
  Terms *terms = abstraction->terms;
  const char *state = table_get(&abstraction->states, term, NULL);
  const Term *truth =
      term->op == OP_ITE ? table_get(&abstraction->truths, term->args[0], NULL) : NULL;
  if (truth) {
    image = abstraction_abstract(abstraction, term->args[truth->value ? 1 : 2]);
  } else if (state == &opened || state == &unfolded) {
    Term *args[term->arity];
    for (unsigned i = 0; i < term->arity; i++)
      args[i] = abstraction_abstract(abstraction, term->args[i]);
    image = is_held_back(abstraction, term) ? variable_for(abstraction, term)
                                            : rewrite_rebuild(terms, term, args);
    if (is_held_back(abstraction, term))
      VECTOR_PUSH(abstraction->lemmas, division_lemma(terms, term->op, image, args));
  } else {
    image = variable_for(abstraction, term);
  }
  table_put(&abstraction->images, term, NULL, image);
  if (state == &unfolded) {
    Term *defined = abstraction_abstract(abstraction, memory_axiom(terms, term));
    VECTOR_PUSH(abstraction->lemmas, logic_equal(terms, image, defined));
  }
  return image;
}

static void relate(Abstraction *abstraction, Term *a, Term *b) {
  Terms *terms = abstraction->terms;
  uint64_t distance = 0;
  if (a == b || a->args[0] != b->args[0] || !linear_distance(b->args[1], a->args[1], &distance) ||
      distance >= a->width / 8)
    return;
  unsigned low = 8 * (unsigned)distance;
  unsigned width = a->width - low < b->width ? a->width - low : b->width;
  Term *part = bits_extract(terms, abstraction_abstract(abstraction, a), low, width);
  Term *other = bits_extract(terms, abstraction_abstract(abstraction, b), 0, width);
  VECTOR_PUSH(abstraction->lemmas, logic_equal(terms, part, other));
}

/* The second object does not start within the first. */
static void keep_apart(Abstraction *abstraction, Term *a, Term *b) {
  Terms *terms = abstraction->terms;
  Term *gap = linear_subtract(terms, abstraction_abstract(abstraction, b),
                              abstraction_abstract(abstraction, a));
  Term *is_empty = logic_equal(terms, abstraction_abstract(abstraction, placement_size(b)),
                               term_number(terms, b->width, 0));
  VECTOR_PUSH(abstraction->lemmas,
              logic_or(terms, is_empty,
                       compare_at_most(terms, OP_ULT,
                                       abstraction_abstract(abstraction, placement_size(a)), gap)));
}

void abstraction_relate(Abstraction *abstraction) {
  TermVector related = {0};
  VECTOR_EACH (member, abstraction->members)
    if (((*member)->op == OP_LOAD || placement_is_known(abstraction->terms, *member)) &&
        related.count < ABSTRACTION_RELATED && table_get(&abstraction->images, *member, NULL))
      VECTOR_PUSH(related, *member);
  VECTOR_EACH (a, related)
    VECTOR_EACH (b, related)
      if ((*a)->op == OP_LOAD && (*b)->op == OP_LOAD)
        relate(abstraction, *a, *b);
      else if (placement_are_distinct(abstraction->terms, *a, *b))
        keep_apart(abstraction, *a, *b);
  VECTOR_FREE(related);
}

void abstraction_free(Abstraction *abstraction) {
  table_free(&abstraction->truths);
  table_free(&abstraction->states);
  table_free(&abstraction->images);
  VECTOR_FREE(abstraction->members);
  VECTOR_FREE(abstraction->lemmas);
}

static Term *unfold_all(Terms *terms, Term *term, Table *done, unsigned *limit) {
  if (!can_open(term, false))
    return term;
  Term *result = table_get(done, term, NULL);
  if (result || *limit == 0)
    return result ? result : term;
  --*limit;
  Term *defined = memory_axiom(terms, term);
  if (defined) {
    result = unfold_all(terms, defined, done, limit);
  } else {
    Term *args[term->arity];
    for (unsigned i = 0; i < term->arity; i++)
      args[i] = unfold_all(terms, term->args[i], done, limit);
    result = rewrite_rebuild(terms, term, args);
  }
  table_put(done, term, NULL, result);
  return result;
}

Term *abstraction_unfold_all(Terms *terms, Term *term, unsigned limit) {
  Table done = {0};
  Term *result = unfold_all(terms, term, &done, &limit);
  table_free(&done);
  return limit ? result : NULL;
}
