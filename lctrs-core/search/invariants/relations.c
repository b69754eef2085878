/* Definitions for positions that have no counterpart: a constant, another position, a value that
   the left side computes in the loop, or an affine function of another position. */
#include "lctrs-core/search/invariants/guess.h"

#include "lctrs-core/rewrite/position.h"
#include "lctrs-core/search/numeric/counters.h"
#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

typedef struct {
  Terms *terms;
  const Refinement *run;
  const CutPoint *cut;
  Guess *guess;
  Carried *carried;
  Table at_entry, at_back;
  TermVector sure, plausible;
} Explainer;

/* Maps entry variables to their values, so that a candidate can be compared with the run. */
static Term *as_run(Explainer *explainer, Term *term) {
  Table mapping = {0};
  VECTOR_EACH (carried, explainer->guess->positions)
    table_put(&mapping, carried->initial, NULL, carried_value_in(explainer->cut->entries, carried));
  term = rewrite_substitute(explainer->terms, term, &mapping);
  table_free(&mapping);
  return term;
}

/* Whether a term has a variable that is defined by now, or is about to be. */
static bool is_circular(const Explainer *explainer, Term *term) {
  Table seen = {0};
  TermVector variables = {0};
  rewrite_variables(term, &seen, &variables);
  bool found = false;
  VECTOR_EACH (other, explainer->guess->positions)
    found |= (other == explainer->carried || !carried_is_free(other)) &&
             table_get(&seen, other->variable, NULL);
  table_free(&seen);
  VECTOR_FREE(variables);
  return found;
}

static bool starts_equal(Explainer *explainer, Term *term) {
  return rewrite_substitute(explainer->terms, term, &explainer->at_entry) ==
         carried_value_in(explainer->cut->entries, explainer->carried);
}

static bool stays_equal(Explainer *explainer, Term *term) {
  Terms *terms = explainer->terms;
  Term *variable = explainer->carried->variable;
  Term *next = carried_value_in(explainer->cut->backs, explainer->carried);
  return rewrite_replace(terms, next, variable, term) ==
         rewrite_replace(terms, rewrite_substitute(terms, term, &explainer->at_back), variable,
                         term);
}

/* Whether the two are sure to differ after the first iteration. */
static bool parts(Explainer *explainer, Term *term) {
  Terms *terms = explainer->terms;
  Term *next = carried_value_in(explainer->cut->backs, explainer->carried);
  Term *equal = logic_equal(terms, next, rewrite_substitute(terms, term, &explainer->at_back));
  return rewrite_substitute(terms, equal, &explainer->at_entry) == terms->no;
}

/* `either` makes a candidate plausible on one of the two grounds, not only on the first. */
static void consider(Explainer *explainer, Term *candidate, bool either) {
  if (!term_same_sort(candidate, explainer->carried->variable))
    return;
  Term *term = as_run(explainer, candidate);
  bool starts = starts_equal(explainer, term);
  if ((!starts && !either) || is_circular(explainer, candidate))
    return;
  bool stays = stays_equal(explainer, term);
  /* Counters with different steps part at once. */
  int64_t own = counters_step(explainer->terms, explainer->carried->variable,
                              carried_value_in(explainer->cut->backs, explainer->carried));
  int64_t theirs = counters_step(explainer->terms, term,
                                 rewrite_substitute(explainer->terms, term, &explainer->at_back));
  if (starts && stays)
    VECTOR_PUSH(explainer->sure, candidate);
  else if ((starts || stays) && (!own || !theirs || own == theirs) && !parts(explainer, term))
    VECTOR_PUSH(explainer->plausible, candidate);
}

static bool constant_step(const Explainer *explainer, const Carried *carried, int64_t *step) {
  *step = counters_step(explainer->terms, carried->variable,
                        carried_value_in(explainer->cut->backs, carried));
  return carried->variable->width && *step != 0 && *step != INT64_MIN;
}

static void consider_affine(Explainer *explainer, const Carried *other) {
  Terms *terms = explainer->terms;
  const Carried *carried = explainer->carried;
  unsigned width = carried->variable->width;
  int64_t step = 0;
  int64_t other_step = 0;
  if (!constant_step(explainer, carried, &step) || !constant_step(explainer, other, &other_step) ||
      step % other_step != 0 || (carried->side == LEFT && other->side == RIGHT))
    return;
  for (int with_sign = 1; with_sign >= (other->variable->width >= width); with_sign--) {
    Term *(*extend)(Terms *, Term *, unsigned) = with_sign ? bits_sext : bits_zext;
    Term *moved = linear_subtract(terms, extend(terms, other->variable, width),
                                  extend(terms, other->initial, width));
    consider(
        explainer,
        linear_add(terms, carried->initial,
                   linear_multiply(terms, term_number(terms, width, step / other_step), moved)),
        false);
  }
}

static void consider_values(Explainer *explainer, Term *value, Table *seen) {
  if (table_get(seen, value, NULL) || !(value->flags & TERM_HAS_VARIABLE))
    return;
  table_put(seen, value, NULL, value);
  for (unsigned i = 0; value->op == OP_CONSTRUCTOR && i < value->arity; i++)
    consider_values(explainer, value->args[i], seen);
  if (value->op != OP_VARIABLE && term_same_sort(value, explainer->carried->variable) &&
      starts_equal(explainer, value) && carried_in_scope(explainer->run, explainer->cut, value))
    consider(explainer, value, false);
}

static void find_candidates(Explainer *explainer, bool boldly) {
  const Carried *carried = explainer->carried;
  if (carried_value_in(explainer->cut->backs, carried) == carried->variable) {
    VECTOR_PUSH(explainer->sure, carried->initial);
    return;
  }
  VECTOR_EACH (other, explainer->guess->positions)
    if (other != carried && carried_is_free(other)) {
      unsigned plausible = explainer->plausible.count;
      consider(explainer, other->variable, carried->side == RIGHT && other->side == LEFT);
      if (other->side == carried->side && !boldly)
        explainer->plausible.count = plausible;
    }
  if (carried->side == RIGHT || boldly || guess_is_unrolled(explainer->guess)) {
    Table seen = {0};
    VECTOR_EACH (value, explainer->run->values)
      if (explainer->sure.count == 0 && explainer->plausible.count < GUESS_RELATIONS / 2)
        consider_values(explainer, *value, &seen);
    table_free(&seen);
    VECTOR_EACH (other, explainer->guess->positions)
      if (other != carried && carried_is_free(other))
        consider_affine(explainer, other);
  }
  int64_t step = 0;
  if (boldly && !constant_step(explainer, carried, &step))
    consider(explainer, carried->initial, false);
}

static bool explain(Explainer *explainer, bool boldly) {
  Carried *carried = explainer->carried;
  bool *done = boldly ? &carried->explained_boldly : &carried->explained;
  if (*done || !carried_is_free(carried) || carried_is_shared(explainer->guess, carried) ||
      !cut_declaring(explainer->run, carried->variable))
    return false;
  *done = true;
  explainer->sure.count = explainer->plausible.count = 0;
  find_candidates(explainer, boldly);
  /* What one iteration passes to the next may be what a later iteration of the same unroll factor
   * loads. */
  for (unsigned i = 0; i < explainer->plausible.count && i < GUESS_RELATIONS; i++)
    if (carried->side == RIGHT || boldly ||
        (guess_is_unrolled(explainer->guess) && explainer->plausible.items[i]->op == OP_LOAD))
      VECTOR_PUSH(explainer->sure, explainer->plausible.items[i]);
  VECTOR_EACH (candidate, explainer->sure) {
    bool known = false;
    VECTOR_EACH (old, carried->candidates)
      known |= *old == *candidate;
    if (!known)
      VECTOR_PUSH(carried->candidates, *candidate);
  }
  return !carried_is_free(carried);
}

bool relations_explain(Search *search, const Refinement *run, bool boldly) {
  bool changed = false;
  Scope stale = 0; /* What lies in or after a changed loop waits for the next run. */
  for (unsigned i = 0; run->cuts[i].loop; i++) {
    const CutPoint *cut = &run->cuts[i];
    Guess *guess = search_guess(search, i);
    if (!cut->backs[LEFT].path || (guess->points[RIGHT] && !cut->backs[RIGHT].path) ||
        (cut->entries[LEFT].scope & stale))
      continue;
    Explainer explainer = {.terms = search->terms,
                           .run = run,
                           .cut = cut,
                           .guess = guess,
                           .at_entry = carried_values(search->terms, guess, cut, cut->entries),
                           .at_back = carried_values(search->terms, guess, cut, cut->backs)};
    for (int side = RIGHT; side >= LEFT; side--)
      VECTOR_EACH (carried, guess->positions) {
        explainer.carried = carried;
        if (carried->side == side && explain(&explainer, boldly)) {
          changed = true;
          stale |= cut->self;
        }
      }
    table_free(&explainer.at_entry);
    table_free(&explainer.at_back);
    VECTOR_FREE(explainer.sure);
    VECTOR_FREE(explainer.plausible);
  }
  return changed;
}
