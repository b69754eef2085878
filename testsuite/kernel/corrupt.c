#include "testsuite/kernel/script.h"

#include "lctrs-core/theory/theory.h"

enum { MAX_CHANGES = 3, MAX_POOL = 400 };

static unsigned below(uint64_t *seed, unsigned limit) {
  *seed = hash_mix(*seed, 1);
  return (unsigned)(*seed >> 16) % limit;
}

/* Moves *first and *end to the command that has a word, with its `;`. */
static void find_command(const Script *script, unsigned *first, unsigned *end) {
  *end = *first;
  while (*first > 0 && *script->items[*first - 1]->name != ';')
    --*first;
  while (*end < script->count && *script->items[(*end)++]->name != ';')
    continue;
}

void corrupt_script(Script *script, uint64_t *seed) {
  for (unsigned changes = 1 + below(seed, MAX_CHANGES); changes > 0 && script->count; changes--) {
    unsigned first = below(seed, script->count);
    unsigned to = below(seed, script->count);
    unsigned kind = below(seed, 4);
    if (kind == 0) {
      script->items[to] = script->items[first];
      continue;
    }
    unsigned end = 0;
    find_command(script, &to, &end);
    find_command(script, &first, &end);
    Script changed = {0}; /* The command is dropped, copied, or both. */
    for (unsigned i = 0; i < script->count; i++) {
      for (unsigned j = first; i == to && (kind & 2) && j < end; j++)
        VECTOR_PUSH(changed, script->items[j]);
      if (!(kind & 1) || i < first || i >= end)
        VECTOR_PUSH(changed, script->items[i]);
    }
    VECTOR_FREE(*script);
    *script = changed;
  }
}

typedef struct {
  Terms *terms;
  uint64_t *seed;
  TermVector pool; /* The numbers and conditions in the certificate and the goal. */
  Table seen;
} Corrupter;

static void collect(Corrupter *corrupter, Term *term) {
  if (table_get(&corrupter->seen, term, NULL) || corrupter->pool.count >= MAX_POOL)
    return;
  table_put(&corrupter->seen, term, NULL, term);
  if (term->width || term->sort->kind <= SORT_INT)
    VECTOR_PUSH(corrupter->pool, term);
  for (unsigned i = 0; i < term->arity && term->op != OP_VARIABLE; i++)
    collect(corrupter, term->args[i]);
}

static Term *any_term(Corrupter *corrupter) {
  return corrupter->pool.items[below(corrupter->seed, corrupter->pool.count)];
}

/* Another term of the same sort, or the same one. */
static Term *like(Corrupter *corrupter, Term *term) {
  Term *other = term;
  for (unsigned i = 0; i < corrupter->pool.count && (other == term || !term_same_sort(other, term));
       i++)
    other = any_term(corrupter);
  other = term_same_sort(other, term) ? other : term;
  bool is_number = term->width || term->sort->kind == SORT_INT;
  return is_number ? linear_offset(corrupter->terms, other, (int)below(corrupter->seed, 3) - 1)
                   : other;
}

static Term *any_condition(Corrupter *corrupter) {
  Terms *terms = corrupter->terms;
  Term *term = any_term(corrupter);
  if (term->sort->kind != SORT_BOOL)
    term = below(corrupter->seed, 2)
               ? logic_equal(terms, term, like(corrupter, term))
               : compare_less(terms, term->width ? OP_ULT : OP_LESS, term, like(corrupter, term));
  return below(corrupter->seed, 2) ? term : logic_not(terms, term);
}

static void corrupt_loop(Corrupter *corrupter, Circularity *loop) {
  uint64_t *seed = corrupter->seed;
  Binding *binding =
      loop->bindings.count ? &loop->bindings.items[below(seed, loop->bindings.count)] : NULL;
  Term *term = below(seed, 2) ? any_term(corrupter) : any_condition(corrupter);
  switch (below(seed, 10)) {
  case 0:
  case 1:
    if (binding)
      binding->value = like(corrupter, binding->value);
    break;
  case 2:
    if (binding)
      *binding = loop->bindings.items[--loop->bindings.count];
    break;
  case 3:
    VECTOR_PUSH(loop->invariants, any_condition(corrupter));
    break;
  case 4:
    loop->invariants.count -= loop->invariants.count > 0;
    break;
  case 5:
    VECTOR_PUSH(loop->lemmas, {term, like(corrupter, term)});
    break;
  case 6:
    (below(seed, 2) ? loop->when : loop->whiles)[below(seed, SIDES)] = any_condition(corrupter);
    break;
  case 7:
    VECTOR_PUSH(loop->measures, any_term(corrupter));
    break;
  case 8:
    loop->last = loop->counter ? like(corrupter, loop->counter) : NULL;
    VECTOR_PUSH(loop->endings, any_condition(corrupter));
    break;
  default:
    loop->points[RIGHT] = loop->points[RIGHT] ? NULL : loop->points[LEFT];
  }
}

/* Drops, repeats, moves or unwraps one item, at any depth. */
static Term *corrupt_order(Corrupter *corrupter, Term *order) {
  TermVector items = {0};
  for (Term *rest = order; term_is_cons(rest); rest = rest->args[1])
    VECTOR_PUSH(items, rest->args[0]);
  if (!items.count)
    return order;
  Term **item = &items.items[below(corrupter->seed, items.count)];
  Term **other = &items.items[below(corrupter->seed, items.count)];
  Term *old = *item;
  if (term_is_cons(old) && below(corrupter->seed, 4))
    *item = corrupt_order(corrupter, old);
  else
    *item = term_is_cons(old) ? old->args[0] : *other;
  if (other != item && below(corrupter->seed, 2))
    *other = old;
  order = term_list(corrupter->terms, items.count, items.items);
  VECTOR_FREE(items);
  return order;
}

#define OWN_ITEMS(vector)                                                                          \
  ((vector).capacity = (vector).count,                                                             \
   (vector).items = (vector).count                                                                 \
                        ? xmemdup((vector).items, (vector).count * sizeof *(vector).items,         \
                                  (vector).count * sizeof *(vector).items)                         \
                        : NULL)

void corrupt_certificate(Terms *terms, Query *query, uint64_t *seed) {
  Corrupter corrupter = {terms, seed, .seen = {0}};
  TermVector parts = {0};
  VECTOR_PUSH(parts, terms->no);
  OWN_ITEMS(query->loops);
  VECTOR_EACH (loop, query->loops) {
    OWN_ITEMS(loop->entries);
    OWN_ITEMS(loop->bindings);
    OWN_ITEMS(loop->invariants);
    OWN_ITEMS(loop->lemmas);
    OWN_ITEMS(loop->endings);
    OWN_ITEMS(loop->measures);
    circularity_terms(loop, &parts);
  }
  VECTOR_PUSH(parts, query->goals.items->sides[LEFT]);
  VECTOR_EACH (part, parts)
    collect(&corrupter, *part);
  for (unsigned changes = 1 + below(seed, MAX_CHANGES); changes > 0; changes--) {
    Term **order = &query->orders[below(seed, SIDES)];
    if (query->loops.count && below(seed, 5))
      corrupt_loop(&corrupter, &query->loops.items[below(seed, query->loops.count)]);
    else if (*order)
      *order = corrupt_order(&corrupter, *order);
  }
  VECTOR_FREE(parts);
  VECTOR_FREE(corrupter.pool);
  table_free(&corrupter.seen);
}
