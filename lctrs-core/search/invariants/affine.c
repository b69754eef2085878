/* Positions that move together in steps of no fixed size, as an index and a pointer do in a filter.
   The loop is run for a few iterations, and the linear relations of its observations become
   definitions.
 */
#include "lctrs-core/search/invariants/valuation.h"

#include "lctrs-core/rewrite/position.h"
#include "lctrs-core/search/numeric/hull.h"
#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

/* A column is how far a position has moved since the entry. The first is the number of the
 * iteration. */
typedef struct {
  Search *search;
  const Refinement *run;
  const CutPoint *cut;
  Guess *guess;
  unsigned count;
  Carried *positions[AFFINE_COLUMNS];
} Columns;

static bool only_adds(Terms *terms, Term *variable, Term *next) {
  if (next->op == OP_ITE)
    return only_adds(terms, variable, next->args[1]) && only_adds(terms, variable, next->args[2]);
  Term *step = linear_subtract(terms, next, variable);
  return rewrite_replace(terms, next, variable, term_number(terms, next->width, 0)) == step;
}

/* Narrow positions come first, so that the wide ones are defined by them. */
static bool choose_columns(Columns *columns) {
  bool has_side[SIDES] = {false};
  columns->count = 1;
  for (unsigned width = 8; width <= 64; width *= 2)
    for (int side = LEFT; side < SIDES; side++)
      VECTOR_EACH (carried, columns->guess->positions) {
        Term *next = carried_value_in(columns->cut->backs, carried);
        if (carried->side != side || carried->variable->width != width || !next ||
            next == carried->variable || !carried_is_free(carried) ||
            columns->count == AFFINE_COLUMNS || carried_is_shared(columns->guess, carried) ||
            !only_adds(columns->search->terms, carried->variable, next) ||
            counting_step(columns->run, columns->cut, carried->variable, next))
          continue;
        columns->positions[columns->count++] = carried;
        has_side[side] = true;
      }
  return has_side[LEFT] && has_side[RIGHT];
}

static void add_run(const Columns *columns, uint64_t seed, Hull *hull) {
  Terms *terms = columns->search->terms;
  Valuations valuations = {.search = columns->search, .run = columns->run, .cut = columns->cut};
  Term *first[AFFINE_COLUMNS];
  Term *now[AFFINE_COLUMNS];
  Table known = {0};
  for (unsigned i = 1; i < columns->count; i++)
    first[i] = now[i] = valuations_toss(
        &valuations, seed, &known, carried_value_in(columns->cut->entries, columns->positions[i]));
  for (int64_t iteration = 0; iteration < AFFINE_ITERATIONS; iteration++) {
    Term *row[AFFINE_COLUMNS] = {term_int(terms, iteration)};
    Term *counter = columns->guess->counter;
    table_free(&known);
    if (counter)
      table_put(&known, counter, NULL, term_number(terms, counter->width, iteration));
    for (unsigned i = 1; i < columns->count; i++) {
      const Term *moved = linear_subtract(terms, now[i], first[i]);
      row[i] = term_int(terms, sign_extended(moved->value, moved->width));
      table_put(&known, columns->positions[i]->variable, NULL, now[i]);
    }
    hull_add(hull, row);
    for (unsigned i = 1; i < columns->count; i++)
      now[i] = valuations_toss(&valuations, seed, &known,
                               carried_value_in(columns->cut->backs, columns->positions[i]));
  }
  table_free(&known);
}

/* NULL if the relation cannot be stated, or has no other position in it. */
static Term *definition_of(const Columns *columns, unsigned column, const int64_t *coefficients,
                           Term *(*extend)(Terms *, Term *, unsigned)) {
  Terms *terms = columns->search->terms;
  const Carried *carried = columns->positions[column];
  unsigned width = carried->variable->width;
  Term *counter = columns->guess->counter;
  Term *sum = carried->initial;
  if (coefficients[column] != 1 || (coefficients[0] && !counter))
    return NULL;
  for (unsigned i = 1; i < column; i++) {
    const Carried *other = columns->positions[i];
    /* The left side cannot name what the right side holds on entry, but only its value. */
    Term *start = other->side > carried->side ? carried_value_in(columns->cut->entries, other)
                                              : other->initial;
    Term *moved =
        linear_subtract(terms, extend(terms, other->variable, width), extend(terms, start, width));
    sum = linear_add(terms, sum,
                     linear_multiply(terms, term_number(terms, width, coefficients[i]), moved));
  }
  if (sum == carried->initial)
    return NULL;
  return coefficients[0]
             ? linear_add(terms, sum,
                          linear_multiply(terms, term_number(terms, width, coefficients[0]),
                                          bits_zext(terms, counter, width)))
             : sum;
}

static bool define_columns(const Columns *columns) {
  Hull hull = hull_new(columns->count);
  for (uint64_t seed = 1; seed <= AFFINE_RUNS; seed++)
    add_run(columns, seed, &hull);
  bool defined = false;
  for (unsigned i = 2; i < columns->count; i++) {
    int64_t coefficients[AFFINE_COLUMNS];
    Term *with_sign = hull_relation(&hull, i, coefficients)
                          ? definition_of(columns, i, coefficients, bits_sext)
                          : NULL;
    if (!with_sign)
      continue;
    Carried *carried = columns->positions[i];
    Term *without = definition_of(columns, i, coefficients, bits_zext);
    VECTOR_PUSH(carried->candidates, with_sign);
    if (without != with_sign)
      VECTOR_PUSH(carried->candidates, without);
    defined = true;
  }
  hull_free(&hull);
  return defined;
}

bool affine_explain(Search *search, const Refinement *run) {
  bool changed = false;
  for (unsigned i = 0; run->cuts[i].loop; i++) {
    Columns columns = {search, run, &run->cuts[i], .guess = search_guess(search, i)};
    if (columns.guess->is_affine_sought || !columns.cut->backs[LEFT].path ||
        !columns.cut->backs[RIGHT].path || !choose_columns(&columns))
      continue;
    columns.guess->is_affine_sought = true;
    changed |= define_columns(&columns);
  }
  return changed;
}
