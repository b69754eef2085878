/* The strongest circularity, among the guesses at a vertex, that all observations so far satisfy.
   An observation is a visit by a sample, or a model in which the circularity was not kept. */
#include "lctrs-core/search/sampled/product.h"

#include "lctrs-core/entail/nonlinear.h"
#include "lctrs-core/rewrite/position.h"
#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

#include <libiberty/safe-ctype.h>

static Term *position_variable(Product *product, const Vertex *vertex, int side,
                               const Difference *at) {
  Terms *terms = product->terms;
  Term *last = at->position;
  while (term_is_cons(last) && term_is_cons(last->args[1]))
    last = last->args[1];
  Term *name[] = {term_id(terms, side == LEFT ? "l" : "r"),
                  term_int(terms, vertex->conjecture.positions.count),
                  term_is_cons(last) ? last->args[0] : last};
  bool named = name[2]->op == OP_ID;
  for (const char *next = named ? name[2]->name : ""; *next; next++)
    named &= ISALNUM(*next) || *next == '_';
  return term_variable(terms, term_list(terms, 2 + named, name), at->a->sort, at->a->width);
}

bool conjecture_widen(Product *product, Vertex *vertex, Term *const *sides) {
  Conjecture *conjecture = &vertex->conjecture;
  bool alike = true;
  for (int side = LEFT; side < SIDES; side++) {
    Term **pattern = &conjecture->sides[side];
    *pattern = *pattern ? *pattern : sample_value(product->samples.items, sides[side]);
    DifferenceVector differences = position_differences(product->terms, *pattern, sides[side]);
    VECTOR_EACH (difference, differences) {
      bool known = false;
      VECTOR_EACH (position, conjecture->positions)
        known |= position->value == difference->a;
      alike &= difference->b && sort_is_builtin(difference->a->sort) &&
               term_same_sort(difference->a, difference->b);
      if (known || !alike)
        continue;
      Term *variable = position_variable(product, vertex, side, difference);
      *pattern = position_set(product->terms, *pattern, difference->position, variable);
      VECTOR_PUSH(conjecture->positions, {side, difference->position, variable});
    }
    VECTOR_FREE(differences);
  }
  return alike;
}

Table conjecture_values(Terms *terms, const Conjecture *conjecture, Term *const *sides) {
  Table values = {0};
  VECTOR_EACH (position, conjecture->positions) {
    Term *value = position_read(terms, sides[position->side], position->position);
    if (value && term_same_sort(value, position->value))
      table_put(&values, position->value, NULL, value);
  }
  return values;
}

/* In a sample or, with none, in the solver's last model. */
static Term *value_of(Product *product, Sample *sample, Table *values, Term *term) {
  term = rewrite_substitute(product->terms, term, values);
  if (sample)
    return sample_value(sample, term);
  return solver_value(product->solver, nonlinear_linearise(product->terms, term));
}

static bool is_plausible(const Product *product, int64_t limit) {
  VECTOR_EACH (literal, product->literals)
    if ((*literal)->value + CONJECTURE_NEAR - (uint64_t)llabs(limit) <= 2 * CONJECTURE_NEAR)
      return true;
  return llabs(limit) <= CONJECTURE_NEAR;
}

static int64_t common_divisor(int64_t a, int64_t b) {
  return b ? common_divisor(b, a % b) : llabs(a);
}

/* With `firm`, a limit that is passed keeps only its sign. */
static bool observe_range(Range *range, const Term *observed, bool firm) {
  Range before = *range;
  bool usable =
      observed && term_is_small(observed) && observed->value + CONJECTURE_MAGNITUDE < 1U << 31;
  int64_t value = usable ? (int64_t)observed->value : 0;
  if (!range->seen)
    *range = (Range){range->term, {value, -value}, {true, true}, true, value, 0};
  range->period = usable ? common_divisor(range->period, value - range->first) : 1;
  bool changed = !before.seen || range->period != before.period;
  for (int negated = 0; negated < 2; negated++, value = -value)
    if (range->limited[negated] && (!usable || value < range->limits[negated])) {
      range->limits[negated] = firm ? value > 0 : value;
      range->limited[negated] = usable && (!firm || value >= 0);
      changed = true;
    }
  return changed;
}

static bool observe(Product *product, Conjecture *conjecture, Sample *sample, Table *values) {
  Term *row[conjecture->columns.count + 1];
  for (unsigned i = 0; i < conjecture->columns.count; i++)
    row[i] = value_of(product, sample, values, conjecture->columns.items[i]);
  bool changed = hull_add(&conjecture->hull, row);
  bool firm = !sample && conjecture->observations > CONJECTURE_OBSERVATIONS;
  VECTOR_EACH (range, conjecture->ranges)
    if (!range->seen || range->limited[0] || range->limited[1] || range->period != 1)
      changed |= observe_range(range, value_of(product, sample, values, range->term), firm);
  unsigned kept = 0;
  VECTOR_EACH (fact, conjecture->facts)
    if (value_of(product, sample, values, *fact) == product->terms->yes)
      conjecture->facts.items[kept++] = *fact;
  changed |= kept < conjecture->facts.count;
  conjecture->facts.count = kept;
  conjecture->observations++;
  return changed;
}

static Term *range_constraint(Product *product, const Range *range) {
  Terms *terms = product->terms;
  Term *all = terms->yes;
  for (int negated = 0; negated < 2; negated++) {
    int64_t limit = range->limits[negated];
    limit = limit > 0 && !is_plausible(product, limit) ? 1 : limit;
    Term *ends[] = {term_int(terms, negated ? -limit : limit), range->term};
    if (range->limited[negated] && is_plausible(product, limit))
      all = logic_and(terms, all, compare_at_most(terms, OP_LESS, ends[negated], ends[!negated]));
  }
  if (range->period < 2 || range->period > CONJECTURE_MODULUS)
    return all;
  Term *period = term_int(terms, range->period);
  Term *first = term_int(terms, range->first);
  return logic_and(terms, all,
                   logic_equal(terms, bitwise_divide(terms, OP_MODULO, range->term, period),
                               bitwise_divide(terms, OP_MODULO, first, period)));
}

/* A position that is a sum of earlier columns is defined by it. Other relations are constraints. */
static void relate_columns(Terms *terms, Conjecture *conjecture, Table *definitions,
                           Term **constraint) {
  int64_t coefficients[conjecture->columns.count + 1];
  for (unsigned i = 1; i < conjecture->columns.count; i++) {
    if (!hull_relation(&conjecture->hull, i, coefficients))
      continue;
    Term *parts[] = {term_int(terms, 0), NULL};
    for (unsigned j = 0; j <= i; j++) {
      Term *part =
          linear_multiply(terms, term_int(terms, coefficients[j]), conjecture->columns.items[j]);
      parts[j == i] = j == i ? part : linear_add(terms, parts[0], part);
    }
    if (i >= conjecture->first_position && i < conjecture->first_term && coefficients[i] == 1) {
      table_put(definitions, parts[1], NULL, parts[0]);
      conjecture->claim =
          logic_and(terms, conjecture->claim, logic_equal(terms, parts[0], parts[1]));
    } else {
      *constraint = logic_and(terms, *constraint, logic_equal(terms, parts[0], parts[1]));
    }
  }
}

static void propose(Product *product, Conjecture *conjecture) {
  Terms *terms = product->terms;
  Table definitions = {0};
  Term *guessed = term_bool(terms, conjecture->observations > 0);
  conjecture->claim = terms->yes;
  if (conjecture->observations > 0)
    relate_columns(terms, conjecture, &definitions, &guessed);
  VECTOR_EACH (range, conjecture->ranges)
    guessed = logic_and(terms, guessed, range_constraint(product, range));
  VECTOR_EACH (fact, conjecture->facts)
    guessed = logic_and(terms, guessed, *fact);
  TermVector parts = {0};
  logic_conjuncts(rewrite_substitute(terms, guessed, &definitions), &parts);
  Term *constraint = terms->yes;
  VECTOR_EACH (part, parts)
    if (nonlinear_linearise(terms, *part) != terms->yes)
      constraint = logic_and(terms, constraint, *part);
  conjecture->claim = logic_and(terms, conjecture->claim, constraint);
  conjecture->formula.constraint =
      logic_and(terms, product->query->goals.items->constraint, constraint);
  for (int side = LEFT; side < SIDES; side++)
    conjecture->formula.sides[side] =
        rewrite_substitute(terms, conjecture->sides[side], &definitions);
  VECTOR_FREE(parts);
  table_free(&definitions);
}

static void observe_visits(Product *product, Vertex *vertex) {
  Conjecture *conjecture = &vertex->conjecture;
  hull_free(&conjecture->hull);
  conjecture->hull = hull_new(conjecture->columns.count);
  conjecture->observations = 0;
  VECTOR_EACH (visit, vertex->visits) {
    Table values = conjecture_values(product->terms, conjecture, visit->sides);
    observe(product, conjecture, visit->sample, &values);
    table_free(&values);
  }
  propose(product, conjecture);
}

void conjecture_guess(Product *product, Vertex *vertex) {
  Conjecture *conjecture = &vertex->conjecture;
  conjecture->columns.count = conjecture->ranges.count = conjecture->facts.count = 0;
  VECTOR_PUSH(conjecture->columns, term_int(product->terms, 1));
  VECTOR_EACH (input, product->inputs)
    VECTOR_PUSH(conjecture->columns, *input);
  conjecture->first_position = conjecture->columns.count;
  for (int side = LEFT; side < SIDES; side++)
    VECTOR_EACH (position, conjecture->positions)
      if (position->side == side && position->value->sort->kind == SORT_INT)
        VECTOR_PUSH(conjecture->columns, position->value);
  conjecture->first_term = conjecture->columns.count;
  /* With the definitions known, what both sides compute is one feature and not two. Those from
     only a few runs would hide features. */
  unsigned runs = 0;
  Table samples = {0};
  VECTOR_EACH (visit, vertex->visits) {
    runs += !table_get(&samples, visit->sample, NULL);
    table_put(&samples, visit->sample, NULL, visit);
  }
  table_free(&samples);
  observe_visits(product, vertex);
  features_collect(product, vertex,
                   runs > CONJECTURE_RUNS ? conjecture->formula.sides : conjecture->sides);
  observe_visits(product, vertex);
}

bool conjecture_weaken(Product *product, Conjecture *conjecture, Table *values) {
  bool changed = observe(product, conjecture, NULL, values);
  propose(product, conjecture);
  return changed;
}

void conjecture_free(Conjecture *conjecture) {
  VECTOR_FREE(conjecture->positions);
  VECTOR_FREE(conjecture->columns);
  VECTOR_FREE(conjecture->ranges);
  VECTOR_FREE(conjecture->facts);
  hull_free(&conjecture->hull);
}
