/* Loops are paired by the control points that they share. */
#include "lctrs-core/search/invariants/guess.h"

#include "lctrs-core/query/order.h"

static bool has_directly(const Term *loop, const Term *point) {
  for (; term_is_cons(loop); loop = loop->args[1])
    if (loop->args[0] == point)
      return true;
  return false;
}

static unsigned shared_points(const Term *a, const Term *b) {
  unsigned count = 0;
  for (; term_is_cons(a); a = a->args[1])
    count +=
        term_is_cons(a->args[0]) ? shared_points(a->args[0], b) : order_contains(b, a->args[0]);
  return count;
}

/* Points outside inner loops weigh most, so that an inner loop does not pass for its outer one. */
unsigned pairing_likeness(const Term *a, const Term *b) {
  unsigned direct = 0;
  for (const Term *rest = a; term_is_cons(rest); rest = rest->args[1])
    direct += !term_is_cons(rest->args[0]) && has_directly(b, rest->args[0]);
  return (a->args[0] == b->args[0] ? 1U << 24 : 0) + (direct << 12) + shared_points(a, b);
}

static void pair(Search *search, Guess *guess, Term *const *loops) {
  guess->cut = true;
  guess->points[RIGHT] = loops[RIGHT]->args[0];
  for (int side = LEFT; side < SIDES && guess->points[LEFT] != guess->points[RIGHT]; side++)
    if (order_can_turn(loops[side], guess->points[!side])) {
      Term **order = &search->query->orders[side];
      *order = order_turn(search->terms, *order, guess->points[side], guess->points[!side]);
      guess->points[side] = guess->points[!side];
    }
}

void pairing_find(Search *search) {
  TermVector loops[SIDES] = {0};
  for (int side = LEFT; side < SIDES; side++)
    order_loops(search->query->orders[side], &loops[side]);
  unsigned lefts = loops[LEFT].count;
  unsigned rights = loops[RIGHT].count;
  unsigned *scores = xcalloc(lefts * rights + 1, sizeof *scores);
  for (unsigned i = 0; i < lefts; i++) {
    VECTOR_PUSH(search->guesses, {.points[LEFT] = loops[LEFT].items[i]->args[0]});
    /* With nothing in common, equal numbers of loops are paired in order. */
    for (unsigned j = 0; j < rights; j++)
      scores[i * rights + j] = 2 * pairing_likeness(loops[LEFT].items[i], loops[RIGHT].items[j]) +
                               (lefts == rights && i == j);
  }
  for (;;) {
    unsigned best = lefts * rights;
    for (unsigned k = 0; k < lefts * rights; k++)
      best = scores[k] > scores[best] ? k : best;
    if (best == lefts * rights)
      break;
    unsigned i = best / rights;
    unsigned j = best % rights;
    pair(search, &search->guesses.items[i],
         (Term *[]){loops[LEFT].items[i], loops[RIGHT].items[j]});
    for (unsigned k = 0; k < lefts * rights; k++)
      scores[k] = k / rights == i || k % rights == j ? 0 : scores[k];
  }
  free(scores);
  VECTOR_FREE(loops[LEFT]);
  VECTOR_FREE(loops[RIGHT]);
}

bool pairing_peel(Search *search, Guess *guess) {
  Term **orders = search->query->orders;
  Term *left = order_peel(search->terms, orders[LEFT], guess->points[LEFT], guess->ordinal);
  Term *right = order_peel(search->terms, orders[RIGHT], guess->points[RIGHT], guess->ordinal);
  if (guess->peeled || left == orders[LEFT] || right == orders[RIGHT])
    return false;
  orders[LEFT] = left;
  orders[RIGHT] = right;
  VECTOR_EACH (carried, guess->positions)
    VECTOR_FREE(carried->candidates);
  guess->positions.count = 0;
  guess->peeled = true;
  return true;
}
