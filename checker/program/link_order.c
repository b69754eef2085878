/* The order of the control points of a linked program. */
#include "checker/program/link.h"

#include "lctrs-core/theory/theory.h"

typedef struct {
  const Link *link;
  Terms *terms;
  int side;
  unsigned limit, points, most;
  bool descending;
  Table orders;    /* Of the blocks that one frame runs, by the list of entries. */
  Term *following; /* When descending: the entries that the next frame starts at. */
} Orderer;

static Term *blocks_from(Orderer *orderer, Term *entries) {
  const Problem *problem = &orderer->link->problem;
  Terms *terms = orderer->terms;
  Term *order = table_get(&orderer->orders, entries, NULL);
  if (order)
    return order;
  Term *jumps = terms->nil;
  CODE_EACH (rest, entries)
    jumps = term_cons(terms, CODE(problem, "jump", rest->args[0], terms->nil), jumps);
  Term *graph =
      map_update(terms, orderer->link->graphs[orderer->side], term_id(terms, "entry"), jumps);
  order = code_order(problem, graph)->args[1];
  table_put(&orderer->orders, entries, NULL, order);
  return order;
}

/* With frames, a callee's points follow the block that calls it. */
static void add_points(Orderer *orderer, Term *blocks, Term *context, unsigned depth,
                       TermVector *items) {
  Terms *terms = orderer->terms;
  for (; term_is_cons(blocks) && orderer->points < orderer->most; blocks = blocks->args[1]) {
    Term *item = blocks->args[0];
    if (term_is_cons(item)) {
      TermVector loop = {0};
      add_points(orderer, item, context, depth, &loop);
      VECTOR_PUSH(*items, term_list(terms, loop.count, loop.items));
      VECTOR_FREE(loop);
      continue;
    }
    orderer->points++;
    VECTOR_PUSH(*items, CODE(&orderer->link->problem, "point", item, context));
    Term *callees = table_get(&orderer->link->callees[orderer->side], item, NULL);
    CODE_EACH (rest, callees && depth < orderer->limit ? callees : terms->nil) {
      Term *entry = code_item(rest->args[0], 1);
      if (!orderer->descending)
        add_points(orderer, blocks_from(orderer, CODE_LIST(terms, entry)),
                   term_cons(terms, code_item(rest->args[0], 0), context), depth + 1, items);
      else if (!code_mentions(orderer->following, entry))
        orderer->following = term_cons(terms, entry, orderer->following);
    }
  }
}

Term *link_order(const Link *link, int side, unsigned depth, bool descending, unsigned most) {
  Terms *terms = link->problem.checker->terms;
  Orderer orderer = {
      link, terms, side, depth, 0, most, descending, {0}, CODE_LIST(terms, link->start)};
  TermVector items = {0};
  VECTOR_PUSH(items, CODE(&link->problem, "point", term_id(terms, "entry"),
                          descending ? term_int(terms, 0) : terms->nil));
  for (unsigned at = link->first_depth; orderer.following != terms->nil; at++) {
    Term *blocks = blocks_from(&orderer, orderer.following);
    orderer.following = terms->nil;
    add_points(&orderer, blocks, descending ? term_int(terms, at) : terms->nil, at, &items);
  }
  bool has_regions = CODE(&link->problem, "has_regions", term_int(terms, depth),
                          link->problem.programs[side]) == terms->yes;
  Term *order =
      orderer.points < most && has_regions ? term_list(terms, items.count, items.items) : NULL;
  VECTOR_FREE(items);
  table_free(&orderer.orders);
  return order;
}
