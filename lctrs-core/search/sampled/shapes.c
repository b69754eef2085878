/* Finds the loops of a semantics that says nothing of them: the shapes of the configurations in a
   run form a control-flow graph, and a round starts just after a loop's first test. */
#include "lctrs-core/search/sampled/product.h"

typedef struct Vertex {
  Term *shape;
  VECTOR(struct Vertex *) next, previous;
  VECTOR(struct Vertex *) latches; /* The sources of back edges to this one. */
  bool reached, open;
  const struct Vertex *loop; /* The head of the loop last found to contain it. */
} Vertex;

typedef struct {
  Table by_shape, edges;
  VECTOR(Vertex *) vertices;
} Graph;

static bool is_value(const Term *term) {
  return sort_is_builtin(term->sort) && term->sort->kind != SORT_ID;
}

Term *shapes_of(Product *product, Term *term, bool text) {
  if (is_value(term))
    return term_int(product->terms, term->sort->index);
  if (term->arity == 0 || term->op == OP_VARIABLE)
    return term;
  Term *shape = table_get(&product->shapes[text], term, NULL);
  if (shape)
    return shape;
  uint64_t hash = term->symbol->hash;
  for (unsigned i = 0; i < term->arity; i++)
    hash = hash_mix(hash, shapes_of(product, term->args[i], text)->hash);
  bool literal = text && table_get(&product->text, term, NULL);
  shape = literal ? term : term_int(product->terms, (int64_t)hash);
  table_put(&product->shapes[text], term, NULL, shape);
  return shape;
}

/* A constructor of numbers alone is more likely a state than a program. */
static void note_text(Product *product, Term *term) {
  if (table_get(&product->text, NULL, term) || sort_is_builtin(term->sort))
    return;
  table_put(&product->text, NULL, term, term);
  bool names = false;
  for (unsigned i = 0; term->op != OP_VARIABLE && i < term->arity; i++) {
    note_text(product, term->args[i]);
    names |= term->args[i]->op == OP_ID;
  }
  if (names && term->op == OP_CONSTRUCTOR && !(term->flags & TERM_HAS_VARIABLE))
    table_put(&product->text, term, NULL, term);
}

static Vertex *vertex_of(Graph *graph, Term *shape) {
  Vertex *vertex = table_get(&graph->by_shape, shape, NULL);
  if (!vertex) {
    vertex = xcalloc(1, sizeof *vertex);
    vertex->shape = shape;
    table_put(&graph->by_shape, shape, NULL, vertex);
    VECTOR_PUSH(graph->vertices, vertex);
  }
  return vertex;
}

static void add_trace(Product *product, Graph *graph, const Trace *trace) {
  Vertex *last = NULL;
  VECTOR_EACH (configuration, trace->configurations) {
    Vertex *vertex = vertex_of(graph, shapes_of(product, *configuration, false));
    if (last && !table_get(&graph->edges, last, vertex)) {
      table_put(&graph->edges, last, vertex, vertex);
      VECTOR_PUSH(last->next, vertex);
      VECTOR_PUSH(vertex->previous, last);
    }
    last = vertex;
  }
}

static void find_latches(Vertex *vertex) {
  vertex->reached = vertex->open = true;
  VECTOR_EACH (next, vertex->next)
    if ((*next)->open)
      VECTOR_PUSH((*next)->latches, vertex);
    else if (!(*next)->reached)
      find_latches(*next);
  vertex->open = false;
}

static void mark_body(Vertex *vertex, const Vertex *head) {
  if (vertex->loop == head)
    return;
  vertex->loop = head;
  VECTOR_EACH (previous, vertex->previous)
    mark_body(*previous, head);
}

static const Vertex *round_start(Vertex *head) {
  head->loop = head;
  VECTOR_EACH (latch, head->latches)
    mark_body(*latch, head);
  const Vertex *test = head;
  while (test->next.count == 1 && test->next.items[0] != head)
    test = test->next.items[0];
  const Vertex *inside = NULL;
  VECTOR_EACH (next, test->next)
    if ((*next)->loop == head)
      inside = inside ? head : *next;
  return inside ? inside : head;
}

void shapes_find_rounds(Product *product) {
  for (int side = LEFT; side < SIDES; side++) {
    note_text(product, product->query->goals.items->sides[side]);
    Graph graph = {0};
    VECTOR_EACH (sample, product->samples)
      add_trace(product, &graph, &sample->traces[side]);
    VECTOR_EACH (vertex, graph.vertices)
      if (!(*vertex)->reached)
        find_latches(*vertex);
    VECTOR_EACH (vertex, graph.vertices)
      if ((*vertex)->latches.count)
        table_put(&product->rounds[side], round_start(*vertex)->shape, NULL, product);
    VECTOR_EACH (vertex, graph.vertices) {
      VECTOR_FREE((*vertex)->next);
      VECTOR_FREE((*vertex)->previous);
      VECTOR_FREE((*vertex)->latches);
      free(*vertex);
    }
    VECTOR_FREE(graph.vertices);
    table_free(&graph.by_shape);
    table_free(&graph.edges);
  }
}

bool shapes_starts_round(Product *product, int side, Term *configuration) {
  return table_get(&product->rounds[side], shapes_of(product, configuration, false), NULL);
}
