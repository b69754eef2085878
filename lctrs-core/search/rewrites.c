/* Shortcuts that make the two sides of a counted loop look alike. A narrow counter that does not
   wrap around is widened by its parts, and the tests between the rounds of a stride are left out. */
#include "lctrs-core/search/guess.h"

#include "lctrs-core/proof/slot.h"
#include "lctrs-core/theory/theory.h"

enum { MAX_SHORTCUTS = 400 };

typedef struct {
  Search *search;
  const Refinement *run;
  const Cut *cut;
  Guess *guess;
  Table seen;
  bool added;
} Rewriter;

static void propose(Rewriter *rewriter, Term *from, Term *to) {
  Table *tried = &rewriter->search->tried;
  Guess *guess = rewriter->guess;
  if (from == to || table_get(tried, from, &guess->shortcuts) ||
      guess->shortcuts.count == MAX_SHORTCUTS)
    return;
  table_put(tried, from, &guess->shortcuts, from);
  VECTOR_PUSH(guess->shortcuts, {from, to});
  rewriter->added = true;
}

static Term *in_round(const Rewriter *rewriter, Term *term, int64_t round) {
  Terms *terms = rewriter->search->terms;
  Term *counter = rewriter->guess->counter;
  return rewrite_replace(terms, term, counter, term_number(terms, counter->width, round));
}

/* The first value of a slot that runs at a constant distance from a number, or NULL. */
static Term *start_near(const Rewriter *rewriter, const Term *start, const Term *step) {
  uint64_t distance = 0;
  VECTOR_EACH (varying, rewriter->guess->slots) {
    Term *entry = rewriter->cut->entries[varying->side].configuration;
    Term *value = varying->step == step && entry ? slot_get(entry, varying->slot) : NULL;
    if (value && linear_distance(value, start, &distance))
      return value;
  }
  return NULL;
}

static Term *without_constant(Terms *terms, Term *sum) {
  bool has_constant = sum->op == OP_ADD && sum->args[0]->op == OP_NUMBER;
  return has_constant ? linear_subtract(terms, sum, sum->args[0]) : sum;
}

static void widen(Rewriter *rewriter, Term *term, Term *inner, bool with_sign) {
  Terms *terms = rewriter->search->terms;
  Guess *guess = rewriter->guess;
  Term *(*extend)(Terms *, Term *, unsigned) = with_sign ? bits_sext : bits_zext;
  Term *start = in_round(rewriter, inner, 0);
  if (start == inner || !slots_is_fixed(rewriter->run, rewriter->cut, start))
    return;
  Term *step = linear_subtract(terms, in_round(rewriter, inner, 1), start);
  Term *moved = linear_multiply(terms, step, bits_zext(terms, guess->counter, inner->width));
  if (step->op != OP_NUMBER || inner != linear_add(terms, start, moved))
    return;
  /* Numbers at constant distances from each other are all measured from one of them. */
  Term *key = without_constant(terms, inner);
  Term *slot_start = start_near(rewriter, start, step);
  Term *base = start->op == OP_NUMBER ? start : slot_start;
  base = base ? base : table_get(&rewriter->search->tried, key, &guess->counter);
  base = base ? base : start;
  table_put(&rewriter->search->tried, key, &guess->counter, base);
  unsigned width = term->width;
  Term *far = linear_multiply(terms, bits_sext(terms, step, width),
                              bits_zext(terms, guess->counter, width));
  Term *offset = bits_sext(terms, linear_subtract(terms, start, base), width);
  propose(rewriter, term, linear_sum(terms, 3, (Term *[]){extend(terms, base, width), offset, far}));
  if (slot_start && guess->strides[LEFT] == guess->strides[RIGHT])
    invariants_offer(rewriter->search, guess,
                     logic_equal(terms, extend(terms, linear_add(terms, slot_start, moved), width),
                                 linear_add(terms, extend(terms, slot_start, width), far)));
}

static void visit(Rewriter *rewriter, Term *term) {
  if (!(term->flags & TERM_HAS_VARIABLE) || term->op == OP_VARIABLE ||
      table_get(&rewriter->seen, term, NULL))
    return;
  table_put(&rewriter->seen, term, NULL, term);
  for (unsigned i = 0; i < term->arity; i++)
    visit(rewriter, term->args[i]);
  if (term->width > 64 || term->width < rewriter->guess->counter->width)
    return;
  Term *inner = term->op == OP_SEXT                                       ? term->args[0]
                : term->op == OP_CONCAT && term_is_value(term->args[0], 0) ? term->args[1]
                                                                           : NULL;
  /* A few low bits of a counter are meant to wrap around. */
  if (inner && inner->width >= 16 && inner->width % 8 == 0 && inner != rewriter->guess->counter)
    widen(rewriter, term, inner, term->op == OP_SEXT);
}

/* The path on which a side last came to its head before it came back. */
static const Path *last_start(const Rewriter *rewriter, int side) {
  const Cut *cut = rewriter->cut;
  const Table *visits = side == LEFT ? &rewriter->run->visits : &rewriter->run->right_visits;
  for (const Sighting *sighting = table_get(visits, cut->loop->points[side], NULL); sighting;
       sighting = sighting->next)
    if (sighting->state.path != cut->backs[side].path &&
        path_within(cut->backs[side].path, sighting->state.path))
      return sighting->state.path;
  return cut->entries[side].path;
}

static bool counts_only(const Rewriter *rewriter, Term *test) {
  Term *first = in_round(rewriter, test, 0);
  const Term *atom = test->op == OP_NOT ? test->args[0] : test;
  return first != test && slots_is_fixed(rewriter->run, rewriter->cut, first) && atom->arity == 2 &&
         (counting_slope(rewriter->run, rewriter->cut, rewriter->guess, atom->args[0]) ||
          counting_slope(rewriter->run, rewriter->cut, rewriter->guess, atom->args[1]));
}

static void skip_tests(Rewriter *rewriter, int side) {
  Terms *terms = rewriter->search->terms;
  const Cut *cut = rewriter->cut;
  TermVector tests = {0};
  logic_conjuncts(path_beyond(terms, last_start(rewriter, side), cut->entries[side].path), &tests);
  VECTOR_EACH (test, tests) {
    bool negated = (*test)->op == OP_NOT;
    if (counts_only(rewriter, *test) &&
        !facts_contain(&rewriter->run->facts, cut->backs[!side].path, *test))
      propose(rewriter, negated ? (*test)->args[0] : *test, term_bool(terms, !negated));
  }
  VECTOR_FREE(tests);
}

bool rewrites_find(Search *search, const Refinement *run) {
  bool added = false;
  for (unsigned i = 0; run->cuts[i].loop; i++) {
    const Cut *cut = &run->cuts[i];
    Rewriter rewriter = {search, run, cut, search_guess(search, i), {0}, false};
    for (int side = LEFT; side < SIDES && rewriter.guess->counter; side++) {
      if (!cut->backs[side].path)
        continue;
      visit(&rewriter, cut->backs[side].configuration);
      visit(&rewriter, path_beyond(search->terms, cut->backs[side].path, cut->entries[side].path));
      if (rewriter.guess->strides[side] > 1 && !rewriter.added)
        skip_tests(&rewriter, side);
    }
    table_free(&rewriter.seen);
    added |= rewriter.added;
  }
  return added;
}
