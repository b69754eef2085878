/* Rewrite lemmas that make the two sides of a counted loop look alike. A narrow counter that does
   not wrap around is widened by its parts, and the tests between the iterations of an unroll factor
   are left out.
 */
#include "lctrs-core/search/invariants/valuation.h"

#include "lctrs-core/rewrite/position.h"
#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

typedef struct {
  Search *search;
  const Refinement *run;
  const CutPoint *cut;
  Guess *guess;
  Table seen, iterations[2]; /* Terms as they are in the first two iterations. */
  bool added;
} Rewriter;

static void propose(Rewriter *rewriter, Term *from, Term *to, Term *premise) {
  Table *tried = &rewriter->search->tried;
  Guess *guess = rewriter->guess;
  if (from == to || table_get(tried, from, &guess->rewrites) ||
      guess->rewrites.count == GUESS_LEMMAS)
    return;
  table_put(tried, from, &guess->rewrites, from);
  VECTOR_PUSH(guess->rewrites, {{from, to}, premise});
  rewriter->added = true;
}

static Term *in_iteration(Rewriter *rewriter, Term *term, int64_t iteration) {
  Terms *terms = rewriter->search->terms;
  Term *counter = rewriter->guess->counter;
  table_put(&rewriter->iterations[iteration], counter, NULL,
            term_number(terms, counter->width, iteration));
  return rewrite_substitute(terms, term, &rewriter->iterations[iteration]);
}

/* The first value of a position that runs at a constant distance from a number, or NULL. */
static Term *start_near(const Rewriter *rewriter, const Term *start, const Term *step) {
  uint64_t distance = 0;
  VECTOR_EACH (carried, rewriter->guess->positions) {
    Term *entry = rewriter->cut->entries[carried->side].configuration;
    Term *value = carried->step == step && entry ? position_get(entry, carried->position) : NULL;
    if (value && linear_distance(value, start, &distance))
      return value;
  }
  return NULL;
}

static Term *without_constant(Terms *terms, Term *sum) {
  bool has_constant = sum->op == OP_ADD && sum->args[0]->op == OP_NUMBER;
  return has_constant ? linear_subtract(terms, sum, sum->args[0]) : sum;
}

/* Whether a counter moves a number in steps that are not constants. */
static bool has_product(const Rewriter *rewriter, Term *term) {
  bool is_product = term->op == OP_MULTIPLY && term->args[0]->op != OP_NUMBER;
  for (unsigned i = 0; (term->op == OP_ADD || term->op == OP_MULTIPLY) && i < term->arity; i++)
    if (is_product ? counting_slope(rewriter->run, rewriter->cut, rewriter->guess, term->args[i]) &&
                         carried_is_fixed(rewriter->run, rewriter->cut, term->args[!i])
                   : has_product(rewriter, term->args[i]))
      return true;
  return false;
}

/* As they would be if nothing overflowed. */
static void widen_parts(Rewriter *rewriter, Term *term) {
  Terms *terms = rewriter->search->terms;
  Term *inner = term->args[0];
  Term *first = inner->args[0];
  Term *rest = inner->op == OP_ADD ? linear_subtract(terms, inner, first) : inner->args[1];
  Term *parts[] = {bits_sext(terms, first, term->width), bits_sext(terms, rest, term->width)};
  propose(rewriter, term, theory_apply(terms, inner->op, 2, parts), NULL);
}

static void widen(Rewriter *rewriter, Term *term, Term *inner, bool with_sign) {
  Terms *terms = rewriter->search->terms;
  Guess *guess = rewriter->guess;
  Term *(*extend)(Terms *, Term *, unsigned) = with_sign ? bits_sext : bits_zext;
  if (with_sign && has_product(rewriter, inner))
    widen_parts(rewriter, term);
  if (!counting_slope(rewriter->run, rewriter->cut, guess, inner))
    return;
  Term *start = in_iteration(rewriter, inner, 0);
  if (start == inner || !carried_is_fixed(rewriter->run, rewriter->cut, start))
    return;
  Term *step = linear_subtract(terms, in_iteration(rewriter, inner, 1), start);
  Term *moved = linear_multiply(terms, step, bits_zext(terms, guess->counter, inner->width));
  if (step->op != OP_NUMBER || inner != linear_add(terms, start, moved))
    return;
  /* Numbers at constant distances from each other are all measured from one of them. */
  Term *key = without_constant(terms, inner);
  Term *position_start = start_near(rewriter, start, step);
  Term *base = start->op == OP_NUMBER ? start : position_start;
  base = base ? base : table_get(&rewriter->search->tried, key, &guess->counter);
  base = base ? base : start;
  table_put(&rewriter->search->tried, key, &guess->counter, base);
  unsigned width = term->width;
  Term *far = linear_multiply(terms, bits_sext(terms, step, width),
                              bits_zext(terms, guess->counter, width));
  Term *offset = bits_sext(terms, linear_subtract(terms, start, base), width);
  Term *premise = NULL;
  if (position_start && !guess_is_unrolled(guess))
    premise = logic_equal(terms, extend(terms, linear_add(terms, position_start, moved), width),
                          linear_add(terms, extend(terms, position_start, width), far));
  propose(rewriter, term, linear_sum(terms, 3, (Term *[]){extend(terms, base, width), offset, far}),
          premise);
}

static void visit(Rewriter *rewriter, Term *term) {
  if (!(cut_mentioned(rewriter->run, term) & rewriter->cut->self) || term->op == OP_VARIABLE ||
      table_get(&rewriter->seen, term, NULL))
    return;
  table_put(&rewriter->seen, term, NULL, term);
  for (unsigned i = 0; i < term->arity; i++)
    visit(rewriter, term->args[i]);
  if (term->width > 64 || term->width < rewriter->guess->counter->width)
    return;
  Term *inner = term->op == OP_SEXT                                        ? term->args[0]
                : term->op == OP_CONCAT && term_is_value(term->args[0], 0) ? term->args[1]
                                                                           : NULL;
  /* A few low bits of a counter are meant to wrap around. */
  if (inner && inner->width >= 16 && inner->width % 8 == 0)
    widen(rewriter, term, inner, term->op == OP_SEXT);
}

/* The path on which a side last came to its head before it came back. */
static const Path *last_start(const Rewriter *rewriter, int side) {
  const CutPoint *cut = rewriter->cut;
  for (const Sighting *sighting =
           table_get(&rewriter->run->visits[side], cut->loop->points[side], NULL);
       sighting; sighting = sighting->next)
    if (sighting->state.path != cut->backs[side].path &&
        path_within(cut->backs[side].path, sighting->state.path))
      return sighting->state.path;
  return cut->entries[side].path;
}

static Term *atom_of(Term *test) {
  return test->op == OP_NOT ? test->args[0] : test;
}

/* Those tests of a side's iterations that the counter decides, each once. */
static void list_tests(const Rewriter *rewriter, int side, Table *seen, TermVector *tests) {
  const CutPoint *cut = rewriter->cut;
  for (unsigned i = cut->first_path[side]; i <= cut->end_path[side]; i++) {
    const Path *path =
        i < cut->end_path[side] ? rewriter->run->paths[side].items[i] : cut->backs[side].path;
    for (; path && path->depth > cut->entries[side].path->depth; path = path->parent) {
      Term *atom = atom_of(path->condition);
      if (!table_get(seen, atom, NULL) &&
          counting_decides(rewriter->run, cut, rewriter->guess, atom))
        VECTOR_PUSH(*tests, atom);
      table_put(seen, atom, NULL, atom);
    }
  }
}

/* What a test comes to in every iteration, or NULL if that is not to be expected. */
static Term *outcome_of(Rewriter *rewriter, int side, Term *atom) {
  Terms *terms = rewriter->search->terms;
  const CutPoint *cut = rewriter->cut;
  const Path *start = last_start(rewriter, side);
  Term *last = rewriter->guess->last;
  for (int holds = 0; holds < 2; holds++) {
    Term *test = holds ? atom : logic_not(terms, atom);
    if (path_extend(terms, cut->backs[side].path, test) != cut->backs[side].path)
      continue;
    bool is_early =
        rewriter->guess->unroll_factors[side] > 1 && path_extend(terms, start, test) == start;
    return is_early || (last &&
                        rewrite_replace(terms, test, rewriter->guess->counter, last) == terms->yes)
               ? term_bool(terms, holds)
               : NULL;
  }
  if (!rewriter->guess->is_part)
    return NULL;
  Valuations valuations = valuations_new(rewriter->search, rewriter->run, cut);
  Term *flag = logic_ite(terms, in_iteration(rewriter, atom, 0), term_number(terms, 8, 1),
                         term_number(terms, 8, 0));
  const Term *value = valuations_distance(&valuations, flag, term_number(terms, 8, 0));
  valuations_free(&valuations);
  return value ? term_bool(terms, value->value) : NULL;
}

static void skip_tests(Rewriter *rewriter, int side) {
  Table seen = {0};
  TermVector tests = {0};
  list_tests(rewriter, !side, &seen, &tests);
  tests.count = 0;
  list_tests(rewriter, side, &seen, &tests);
  VECTOR_EACH (test, tests) {
    Term *outcome = outcome_of(rewriter, side, *test);
    if (outcome)
      propose(rewriter, *test, outcome, NULL);
  }
  table_free(&seen);
  VECTOR_FREE(tests);
}

/* A copy of a loop may have been made for one outcome of a test, which then holds on entry. */
static void keep_outcomes(Rewriter *rewriter, int side) {
  Terms *terms = rewriter->search->terms;
  const Refinement *run = rewriter->run;
  const CutPoint *cut = rewriter->cut;
  const Path *entry = cut->entries[side].path;
  const Path *back = cut->backs[side].path;
  Table first = carried_values(terms, rewriter->guess, cut, cut->entries);
  Context none = {.solver = rewriter->search->solver, .effort = 1};
  for (unsigned i = cut->first_path[side]; i < cut->end_path[side]; i++) {
    const Path *path = run->paths[side].items[i];
    Term *atom = atom_of(path->condition);
    if (path->parent != entry || path_within(back, path) || path_excludes(back, path) ||
        !carried_in_scope(run, cut, atom) || counting_decides(run, cut, rewriter->guess, atom))
      continue;
    for (int holds = 0; holds < 2; holds++) {
      Term *test = holds ? atom : logic_not(terms, atom);
      if (context_entail(&none, entry, rewrite_substitute(terms, test, &first), TRY_COARSELY))
        propose(rewriter, atom, term_bool(terms, holds), test);
    }
  }
  context_free(&none);
  table_free(&first);
}

bool rewrite_lemmas_find(Search *search, const Refinement *run) {
  bool added = false;
  for (unsigned i = 0; run->cuts[i].loop; i++) {
    const CutPoint *cut = &run->cuts[i];
    Rewriter rewriter = {search, run, cut, .guess = search_guess(search, i)};
    const Guess *guess = rewriter.guess;
    for (int side = LEFT; side < SIDES && guess->counter; side++) {
      if (!cut->backs[side].path)
        continue;
      visit(&rewriter, cut->backs[side].configuration);
      visit(&rewriter, path_beyond(search->terms, cut->backs[side].path, cut->entries[side].path));
      if ((guess->unroll_factors[side] > 1 || (guess->is_part && side == guess->unsplit)) &&
          cut->backs[!side].path && !rewriter.added)
        skip_tests(&rewriter, side);
    }
    if (guess->is_copy && cut->backs[guess->unsplit].path)
      keep_outcomes(&rewriter, guess->unsplit);
    table_free(&rewriter.seen);
    table_free(&rewriter.iterations[0]);
    table_free(&rewriter.iterations[1]);
    added |= rewriter.added;
  }
  return added;
}

void rewrite_lemmas_confirm(Search *search, const Refinement *run) {
  for (unsigned i = 0; run->cuts[i].loop; i++) {
    const CutPoint *cut = &run->cuts[i];
    Guess *guess = search_guess(search, i);
    unsigned kept = 0;
    for (unsigned j = 0; j < guess->rewrites.count; j++) {
      Rewrite rewrite = guess->rewrites.items[j];
      if (j < cut->loop->lemmas.count &&
          !table_get(&cut->used, cut->loop->lemmas.items[j].from, NULL)) {
        table_put(&search->tried, rewrite.lemma.from, &guess->rewrites, NULL);
        continue;
      }
      guess->rewrites.items[kept++] = rewrite;
      if (rewrite.premise)
        invariants_offer(search, guess, rewrite.premise);
    }
    guess->rewrites.count = kept;
  }
}
