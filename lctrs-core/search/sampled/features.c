/* What a circularity may have to speak of: whatever the next iteration tests or computes. */
#include "lctrs-core/search/sampled/product.h"

#include "lctrs-core/rewrite/position.h"
#include "lctrs-core/search/numeric/counters.h"
#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

/* Where a term was met: under some symbol, in arithmetic that is stored, or in a test. */
typedef enum { ROLE_ARGUMENT, ROLE_STORED, ROLE_TESTED } Role;

typedef struct {
  Terms *terms;
  Conjecture *conjecture;
  Table seen, ranged;
  TermVector counters,
      parameters; /* The positions that are tested, and the inputs in arithmetic. */
} Collector;

static bool add_once(TermVector *vector, Term *term, unsigned most) {
  VECTOR_EACH (known, *vector)
    if (*known == term)
      return false;
  if (vector->count < most)
    VECTOR_PUSH(*vector, term);
  return true;
}

/* Terms that differ by a constant, or in sign, have the same range. */
static void add_range(Collector *collector, Term *term) {
  Terms *terms = collector->terms;
  Term *varying = term->op == OP_ADD && term->args[0]->op == OP_NUMBER
                      ? linear_subtract(terms, term, term->args[0])
                      : term;
  if (term->op == OP_NUMBER || table_get(&collector->ranged, varying, NULL) ||
      collector->conjecture->ranges.count == CONJECTURE_RANGES)
    return;
  table_put(&collector->ranged, varying, NULL, term);
  table_put(&collector->ranged, linear_negate(terms, varying), NULL, term);
  VECTOR_PUSH(collector->conjecture->ranges, {.term = term});
}

static void add_fact(Collector *collector, Term *fact) {
  if (fact->op != OP_BOOL)
    add_once(&collector->conjecture->facts, fact, CONJECTURE_FACTS);
}

static bool is_among(const TermVector *columns, unsigned from, unsigned to, const Term *term) {
  for (unsigned i = from; i < to; i++)
    if (columns->items[i] == term)
      return true;
  return false;
}

static void collect(Collector *collector, Term *term, Role role);

static void collect_integer(Collector *collector, Term *term, Role role) {
  Conjecture *conjecture = collector->conjecture;
  bool linear = term->op == OP_ADD || (term->op == OP_MULTIPLY && term->args[0]->op == OP_NUMBER);
  if (is_among(&conjecture->columns, conjecture->first_position, conjecture->first_term, term)) {
    if (role == ROLE_TESTED)
      add_once(&collector->counters, term, CONJECTURE_RANGES);
  } else if (is_among(&conjecture->columns, 0, conjecture->first_position, term)) {
    if (role != ROLE_ARGUMENT)
      add_once(&collector->parameters, term, CONJECTURE_RANGES);
  } else if (!linear) {
    add_once(&conjecture->columns, term, CONJECTURE_COLUMNS);
  }
  if (!linear && term->op != OP_ITE)
    role = term->op == OP_MULTIPLY || term->op == OP_DIVIDE || term->op == OP_MODULO
               ? ROLE_TESTED
               : ROLE_ARGUMENT;
  for (unsigned i = 0; term->op != OP_VARIABLE && i < term->arity; i++)
    collect(collector, term->args[i], role);
}

static void collect(Collector *collector, Term *term, Role role) {
  const void *key = (const char *)NULL + role;
  if (!term || term_is_literal(term) || table_get(&collector->seen, term, key))
    return;
  table_put(&collector->seen, term, key, term);
  if (term->sort->kind == SORT_INT) {
    collect_integer(collector, term, role);
    return;
  }
  bool connective = term->op == OP_AND || term->op == OP_NOT;
  bool comparison = (term->op == OP_LESS || term->op == OP_EQUAL) &&
                    term->args[0]->sort->kind == SORT_INT && term->args[1]->sort->kind == SORT_INT;
  if (comparison)
    add_range(collector, linear_subtract(collector->terms, term->args[1], term->args[0]));
  if (term->sort->kind == SORT_BOOL && !connective && term->op != OP_LESS) {
    add_fact(collector, term);
    add_fact(collector, logic_not(collector->terms, term));
  }
  for (unsigned i = 0; term->op != OP_VARIABLE && i < term->arity; i++)
    collect(collector, term->args[i], comparison ? ROLE_TESTED : ROLE_ARGUMENT);
}

static void look_ahead(Product *product, Collector *collector, int side, Term *configuration,
                       unsigned iterations) {
  PositionVector reached = induction_look_ahead(product, side, configuration, iterations);
  VECTOR_EACH (position, reached) {
    collect(collector, position->constraint, ROLE_TESTED);
    DifferenceVector changes =
        position_differences(product->terms, position->configuration, configuration);
    VECTOR_EACH (change, changes)
      if (sample_is_scalar(change->a))
        collect(collector, change->a, ROLE_STORED);
    VECTOR_FREE(changes);
  }
  VECTOR_FREE(reached);
}

/* The values of the side's positions when it next gets to the conjecture from a configuration,
 * within an iteration. Empty unless just one path leads there. */
static Table arrival(Product *product, const Conjecture *conjecture, int side, Term *from,
                     Term **condition) {
  PositionVector reached = induction_look_ahead(product, side, from, 1);
  const Term *shape = shapes_of(product, conjecture->sides[side], true);
  Term *sides[SIDES] = {0};
  unsigned count = 0;
  VECTOR_EACH (position, reached)
    if (shapes_of(product, position->configuration, true) == shape) {
      sides[side] = count++ ? NULL : position->configuration;
      *condition = position->constraint;
    }
  VECTOR_FREE(reached);
  return conjecture_values(product->terms, conjecture, sides);
}

static void look_back(Product *product, Collector *collector, int side) {
  Terms *terms = product->terms;
  Conjecture *conjecture = collector->conjecture;
  Iteration iteration = {0};
  iteration.first = arrival(product, conjecture, side, product->query->goals.items->sides[side],
                            &iteration.again);
  iteration.next = arrival(product, conjecture, side, conjecture->sides[side], &iteration.again);
  TermVector progress = {0};
  VECTOR_EACH (position, conjecture->positions) {
    Term *first = table_get(&iteration.first, position->value, NULL);
    Term *next = table_get(&iteration.next, position->value, NULL);
    collect(collector, first, ROLE_ARGUMENT);
    if (first && next)
      counters_progress(terms, position->value, first, counters_step(terms, position->value, next),
                        &progress);
  }
  VECTOR_EACH (formula, progress)
    add_fact(collector, *formula);
  VECTOR_FREE(progress);
  if (product->summarise)
    summaries_collect(product, conjecture, &iteration);
  table_free(&iteration.first);
  table_free(&iteration.next);
}

/* A nest of loops counts its iterations by a product, and may step by a parameter. A loop that runs
   alone may add up its counter. */
static void combine(Collector *collector, bool alone) {
  Terms *terms = collector->terms;
  Conjecture *conjecture = collector->conjecture;
  VECTOR_EACH (counter, collector->counters) {
    add_range(collector, *counter);
    if (alone)
      add_once(&conjecture->columns, linear_multiply(terms, *counter, *counter),
               CONJECTURE_COLUMNS);
  }
  VECTOR_EACH (parameter, collector->parameters) {
    VECTOR_EACH (counter, collector->counters)
      add_once(&conjecture->columns, linear_multiply(terms, *counter, *parameter),
               CONJECTURE_COLUMNS);
    VECTOR_EACH (range, conjecture->ranges)
      if (range->term != *parameter)
        add_fact(collector,
                 logic_equal(terms, bitwise_divide(terms, OP_MODULO, range->term, *parameter),
                             term_int(terms, 0)));
  }
  VECTOR_EACH (parameter, collector->parameters) {
    add_range(collector, *parameter);
    VECTOR_EACH (counter, collector->counters)
      add_range(collector, linear_subtract(terms, *parameter, *counter));
  }
}

void features_collect(Product *product, Vertex *vertex, Term *const *sides) {
  Conjecture *conjecture = &vertex->conjecture;
  Collector collector = {.terms = product->terms, .conjecture = conjecture};
  VECTOR_EACH (position, conjecture->positions) {
    if (position->value->sort->kind == SORT_INT)
      continue;
    collect(&collector, position->value, ROLE_ARGUMENT);
    for (const Binding *other = conjecture->positions.items; other < position; other++)
      if (term_same_sort(other->value, position->value))
        add_fact(&collector, logic_equal(product->terms, other->value, position->value));
  }
  for (int side = LEFT; side < SIDES; side++)
    look_ahead(product, &collector, side, sides[side],
               vertex->unroll_factors[side] + !vertex->unroll_factors[side]);
  for (int side = LEFT; side < SIDES; side++)
    look_back(product, &collector, side);
  combine(&collector, vertex->alone);
  table_free(&collector.seen);
  table_free(&collector.ranged);
  VECTOR_FREE(collector.counters);
  VECTOR_FREE(collector.parameters);
}
