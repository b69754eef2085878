/* Loops are paired by the control points that they share. */
#include "lctrs-core/search/guess.h"

static void collect_loops(Term *order, TermVector *loops) {
  for (; term_is_cons(order); order = order->args[1])
    if (term_is_cons(order->args[0])) {
      VECTOR_PUSH(*loops, order->args[0]);
      collect_loops(order->args[0], loops);
    }
}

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
static unsigned likeness(const Term *a, const Term *b) {
  unsigned direct = 0;
  for (const Term *rest = a; term_is_cons(rest); rest = rest->args[1])
    direct += !term_is_cons(rest->args[0]) && has_directly(b, rest->args[0]);
  return (a->args[0] == b->args[0] ? 1U << 24 : 0) + (direct << 12) + shared_points(a, b);
}

static bool can_turn(const Term *loop, const Term *head) {
  for (; term_is_cons(loop) && !term_is_cons(loop->args[0]); loop = loop->args[1])
    if (loop->args[0] == head)
      return true;
  return false;
}

/* [a, [h, x, y]] becomes [a, h, [x, y, h]] when x is to be the head in place of h. */
static Term *turn(Terms *terms, Term *order, const Term *old_head, const Term *head) {
  TermVector items = {0};
  for (; term_is_cons(order); order = order->args[1]) {
    Term *item = order->args[0];
    if (!term_is_cons(item) || item->args[0] != old_head) {
      VECTOR_PUSH(items, term_is_cons(item) ? turn(terms, item, old_head, head) : item);
      continue;
    }
    unsigned first = items.count;
    for (; item->args[0] != head; item = item->args[1])
      VECTOR_PUSH(items, item->args[0]);
    TermVector loop = {0};
    for (; term_is_cons(item); item = item->args[1])
      VECTOR_PUSH(loop, item->args[0]);
    for (unsigned i = first; i < items.count; i++)
      VECTOR_PUSH(loop, items.items[i]);
    VECTOR_PUSH(items, term_list(terms, loop.count, loop.items));
    VECTOR_FREE(loop);
  }
  Term *turned = term_list(terms, items.count, items.items);
  VECTOR_FREE(items);
  return turned;
}

static void pair(Search *search, Guess *guess, Term *const *loops) {
  guess->cut = true;
  guess->points[RIGHT] = loops[RIGHT]->args[0];
  for (int side = LEFT; side < SIDES && guess->points[LEFT] != guess->points[RIGHT]; side++)
    if (can_turn(loops[side], guess->points[!side])) {
      Term **order = &search->query->orders[side];
      *order = turn(search->terms, *order, guess->points[side], guess->points[!side]);
      guess->points[side] = guess->points[!side];
    }
}

void pairing_find(Search *search) {
  TermVector loops[SIDES] = {0};
  for (int side = LEFT; side < SIDES; side++)
    collect_loops(search->query->orders[side], &loops[side]);
  unsigned lefts = loops[LEFT].count;
  unsigned rights = loops[RIGHT].count;
  unsigned *scores = xcalloc(lefts * rights + 1, sizeof *scores);
  for (unsigned i = 0; i < lefts; i++) {
    VECTOR_PUSH(search->guesses, {.points[LEFT] = loops[LEFT].items[i]->args[0]});
    /* With nothing in common, equal numbers of loops are paired in order. */
    for (unsigned j = 0; j < rights; j++)
      scores[i * rights + j] =
          2 * likeness(loops[LEFT].items[i], loops[RIGHT].items[j]) + (lefts == rights && i == j);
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

/* [a, [h, x]] becomes [a, h, x, [h, x]]. A loop with others in it stays as it is. */
static Term *peel(Terms *terms, Term *order, const Term *head) {
  if (!term_is_cons(order))
    return order;
  Term *item = order->args[0];
  Term *rest = term_cons(terms, term_is_cons(item) ? peel(terms, item, head) : item,
                         peel(terms, order->args[1], head));
  TermVector points = {0};
  bool is_innermost = term_is_cons(item) && item->args[0] == head;
  for (; is_innermost && term_is_cons(item); item = item->args[1]) {
    is_innermost = !term_is_cons(item->args[0]);
    VECTOR_PUSH(points, item->args[0]);
  }
  while (is_innermost && points.count > 0)
    rest = term_cons(terms, points.items[--points.count], rest);
  VECTOR_FREE(points);
  return rest;
}

bool pairing_peel(Search *search, Guess *guess) {
  Term **orders = search->query->orders;
  Term *left = peel(search->terms, orders[LEFT], guess->points[LEFT]);
  Term *right = peel(search->terms, orders[RIGHT], guess->points[RIGHT]);
  if (guess->peeled || left == orders[LEFT] || right == orders[RIGHT])
    return false;
  orders[LEFT] = left;
  orders[RIGHT] = right;
  VECTOR_EACH (varying, guess->slots)
    VECTOR_FREE(varying->candidates);
  guess->slots.count = 0;
  guess->peeled = true;
  return true;
}
