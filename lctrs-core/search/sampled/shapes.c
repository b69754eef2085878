/* Finds the loops of a semantics that says nothing of them: the shapes of the configurations in a
   run form a control-flow graph, and an iteration starts just after a loop's first test. */
#include "lctrs-core/search/sampled/product.h"

typedef struct Block {
  Term *shape;
  VECTOR(struct Block *) next, previous;
  VECTOR(struct Block *) latches; /* The sources of back edges to this one. */
  bool reached, open;
  const struct Block *loop; /* The head of the loop last found to contain it. */
} Block;

typedef struct {
  Table by_shape, edges;
  VECTOR(Block *) blocks;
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

static Block *block_of(Graph *graph, Term *shape) {
  Block *block = table_get(&graph->by_shape, shape, NULL);
  if (!block) {
    block = xcalloc(1, sizeof *block);
    block->shape = shape;
    table_put(&graph->by_shape, shape, NULL, block);
    VECTOR_PUSH(graph->blocks, block);
  }
  return block;
}

static void add_trace(Product *product, Graph *graph, const Trace *trace) {
  Block *last = NULL;
  VECTOR_EACH (configuration, trace->configurations) {
    Block *block = block_of(graph, shapes_of(product, *configuration, false));
    if (last && !table_get(&graph->edges, last, block)) {
      table_put(&graph->edges, last, block, block);
      VECTOR_PUSH(last->next, block);
      VECTOR_PUSH(block->previous, last);
    }
    last = block;
  }
}

static void find_latches(Block *block) {
  block->reached = block->open = true;
  VECTOR_EACH (next, block->next)
    if ((*next)->open)
      VECTOR_PUSH((*next)->latches, block);
    else if (!(*next)->reached)
      find_latches(*next);
  block->open = false;
}

static void mark_body(Block *block, const Block *head) {
  if (block->loop == head)
    return;
  block->loop = head;
  VECTOR_EACH (previous, block->previous)
    mark_body(*previous, head);
}

static const Block *iteration_start(Block *head) {
  head->loop = head;
  VECTOR_EACH (latch, head->latches)
    mark_body(*latch, head);
  const Block *test = head;
  while (test->next.count == 1 && test->next.items[0] != head)
    test = test->next.items[0];
  const Block *inside = NULL;
  VECTOR_EACH (next, test->next)
    if ((*next)->loop == head)
      inside = inside ? head : *next;
  return inside ? inside : head;
}

void shapes_find_iterations(Product *product) {
  for (int side = LEFT; side < SIDES; side++) {
    note_text(product, product->query->goals.items->sides[side]);
    Graph graph = {0};
    VECTOR_EACH (sample, product->samples)
      add_trace(product, &graph, &sample->traces[side]);
    VECTOR_EACH (block, graph.blocks)
      if (!(*block)->reached)
        find_latches(*block);
    VECTOR_EACH (block, graph.blocks)
      if ((*block)->latches.count)
        table_put(&product->iterations[side], iteration_start(*block)->shape, NULL, product);
    VECTOR_EACH (block, graph.blocks) {
      VECTOR_FREE((*block)->next);
      VECTOR_FREE((*block)->previous);
      VECTOR_FREE((*block)->latches);
      free(*block);
    }
    VECTOR_FREE(graph.blocks);
    table_free(&graph.by_shape);
    table_free(&graph.edges);
  }
}

bool shapes_starts_iteration(Product *product, int side, Term *configuration) {
  return table_get(&product->iterations[side], shapes_of(product, configuration, false), NULL);
}
