#include "lctrs-core/query/order.h"

static Term *list_of(Terms *terms, TermVector *items) {
  Term *list = term_list(terms, items->count, items->items);
  VECTOR_FREE(*items);
  return list;
}

void order_loops(Term *order, TermVector *loops) {
  for (; term_is_cons(order); order = order->args[1])
    if (term_is_cons(order->args[0])) {
      VECTOR_PUSH(*loops, order->args[0]);
      order_loops(order->args[0], loops);
    }
}

unsigned order_count_loops(const Term *order) {
  unsigned count = 0;
  for (; term_is_cons(order); order = order->args[1])
    count += term_is_cons(order->args[0]) ? 1 + order_count_loops(order->args[0]) : 0;
  return count;
}

bool order_is_innermost(const Term *loop) {
  for (; term_is_cons(loop); loop = loop->args[1])
    if (term_is_cons(loop->args[0]))
      return false;
  return true;
}

void order_repeat(const Term *loop, unsigned times, TermVector *items) {
  for (unsigned i = 0; i < times; i++)
    for (const Term *rest = loop; term_is_cons(rest); rest = rest->args[1])
      if (rest != loop->args[1] || rest->args[0]->op != OP_NUMBER)
        VECTOR_PUSH(*items, rest->args[0]);
}

bool order_can_turn(const Term *loop, const Term *head) {
  for (; term_is_cons(loop) && !term_is_cons(loop->args[0]); loop = loop->args[1])
    if (loop->args[0] == head)
      return true;
  return false;
}

Term *order_turn(Terms *terms, Term *order, const Term *old_head, const Term *head) {
  TermVector items = {0};
  for (; term_is_cons(order); order = order->args[1]) {
    Term *item = order->args[0];
    if (!term_is_cons(item) || item->args[0] != old_head) {
      VECTOR_PUSH(items, term_is_cons(item) ? order_turn(terms, item, old_head, head) : item);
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
    VECTOR_PUSH(items, list_of(terms, &loop));
  }
  return list_of(terms, &items);
}

Term *order_peel(Terms *terms, Term *order, const Term *head, const Term *ordinal) {
  TermVector items = {0};
  for (; term_is_cons(order); order = order->args[1]) {
    Term *item = order->args[0];
    if (term_is_cons(item) && item->args[0] == head && order_is_innermost(item) &&
        (!ordinal || item->args[1]->args[0] == ordinal))
      order_repeat(item, 1, &items);
    VECTOR_PUSH(items, term_is_cons(item) ? order_peel(terms, item, head, ordinal) : item);
  }
  return list_of(terms, &items);
}
