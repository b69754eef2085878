/* A weak topological order, by Bourdoncle's algorithm: the strongly connected components in
   topological order, each with its head first and the rest ordered in the same way. */
#include "checker/program/order.h"

#include "lctrs-core/theory/theory.h"

#include <limits.h>

typedef struct {
  Term *name;
  TermVector successors;
  unsigned number; /* In the depth-first search. 0: not visited. UINT_MAX: placed. */
} Vertex;

typedef struct {
  Terms *terms;
  Term *program;
  const Symbol *jump;
  Table by_name;
  VECTOR(Vertex *) vertices, stack;
  unsigned visits;
} Sorter;

static void collect_targets(const Sorter *sorter, Term *code, TermVector *targets) {
  for (; term_is_cons(code); code = code->args[1])
    collect_targets(sorter, code->args[0], targets);
  if (code->symbol == sorter->jump && code->arity > 0)
    VECTOR_PUSH(*targets, code->args[0]);
  else
    for (unsigned i = 0; code->op == OP_CONSTRUCTOR && i < code->arity; i++)
      collect_targets(sorter, code->args[i], targets);
}

static Vertex *vertex_of(Sorter *sorter, Term *name) {
  Vertex *vertex = table_get(&sorter->by_name, name, NULL);
  if (vertex)
    return vertex;
  vertex = xcalloc(1, sizeof *vertex);
  vertex->name = name;
  Term *block = map_find(sorter->program, name);
  if (block)
    collect_targets(sorter, block, &vertex->successors);
  table_put(&sorter->by_name, name, NULL, vertex);
  VECTOR_PUSH(sorter->vertices, vertex);
  return vertex;
}

static unsigned visit(Sorter *sorter, Vertex *vertex, Term **order);

static Term *component(Sorter *sorter, const Vertex *head) {
  Term *order = sorter->terms->nil;
  VECTOR_EACH (name, head->successors)
    if (vertex_of(sorter, *name)->number == 0)
      visit(sorter, vertex_of(sorter, *name), &order);
  return term_cons(sorter->terms, head->name, order);
}

/* Returns the least number that the vertex reaches. Components are put in front of *order. */
static unsigned visit(Sorter *sorter, Vertex *vertex, Term **order) {
  VECTOR_PUSH(sorter->stack, vertex);
  unsigned least = vertex->number = ++sorter->visits;
  bool is_loop = false;
  VECTOR_EACH (name, vertex->successors) {
    Vertex *next = vertex_of(sorter, *name);
    unsigned reached = next->number ? next->number : visit(sorter, next, order);
    is_loop |= reached <= least;
    least = reached < least ? reached : least;
  }
  if (least != vertex->number)
    return least;
  vertex->number = UINT_MAX;
  for (Vertex *inner = NULL; (inner = sorter->stack.items[--sorter->stack.count]) != vertex;)
    inner->number = 0;
  *order = term_cons(sorter->terms, is_loop ? component(sorter, vertex) : vertex->name, *order);
  return UINT_MAX;
}

static void collect_members(const Term *item, Table *members, TermVector *names) {
  for (; term_is_cons(item); item = item->args[1])
    collect_members(item->args[0], members, names);
  if (item->op == OP_ID) {
    table_put(members, item, NULL, item);
    VECTOR_PUSH(*names, (Term *)item);
  }
}

/* Appends the parts of a loop's body that a jump from outside reaches before it gets to the head.
 */
static void add_side_entries(Sorter *sorter, const Term *loop, TermVector *items) {
  Table members = {0};
  Table reached = {0};
  TermVector names = {0};
  collect_members(loop, &members, &names);
  VECTOR_EACH (vertex, sorter->vertices)
    if (!table_get(&members, (*vertex)->name, NULL))
      VECTOR_EACH (target, (*vertex)->successors)
        table_put(&reached, *target, NULL, *target);
  for (const Term *rest = loop->args[1]; term_is_cons(rest); rest = rest->args[1]) {
    bool is_reached = false;
    names.count = 0;
    collect_members(rest->args[0], &members, &names);
    VECTOR_EACH (name, names)
      is_reached |= table_get(&reached, *name, NULL) != NULL;
    if (!is_reached)
      continue;
    VECTOR_PUSH(*items, rest->args[0]);
    VECTOR_EACH (name, names)
      VECTOR_EACH (target, vertex_of(sorter, *name)->successors)
        table_put(&reached, *target, NULL, *target);
  }
  table_free(&members);
  table_free(&reached);
  VECTOR_FREE(names);
}

/* A loop that has several entries is preceded by the ways from the others to its head. */
static Term *with_side_entries(Sorter *sorter, const Term *order) {
  TermVector items = {0};
  for (; term_is_cons(order); order = order->args[1]) {
    Term *item = order->args[0];
    if (term_is_cons(item)) {
      item = with_side_entries(sorter, item);
      add_side_entries(sorter, item, &items);
    }
    VECTOR_PUSH(items, item);
  }
  Term *list = term_list(sorter->terms, items.count, items.items);
  VECTOR_FREE(items);
  return list;
}

Term *order_blocks(Terms *terms, Term *program, const Symbol *jump) {
  Sorter sorter = {.terms = terms, .program = program, .jump = jump};
  Term *order = terms->nil;
  visit(&sorter, vertex_of(&sorter, term_id(terms, "entry")), &order);
  order = with_side_entries(&sorter, order);
  VECTOR_EACH (vertex, sorter.vertices) {
    VECTOR_FREE((*vertex)->successors);
    free(*vertex);
  }
  VECTOR_FREE(sorter.vertices);
  VECTOR_FREE(sorter.stack);
  table_free(&sorter.by_name);
  return order;
}
