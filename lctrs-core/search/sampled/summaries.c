/* Summaries, for loops that have no partner to keep step with. A summary is a new tail-recursive
   function: the value that a slot will have when the loop ends. It takes only what that value
   depends on, so loops that do the same to a slot have the same summary. */
#include "lctrs-core/search/sampled/product.h"

#include "lctrs-core/rewrite/position.h"
#include "lctrs-core/search/numeric/counters.h"
#include "lctrs-core/theory/theory.h"

enum { MAX_ARGUMENTS = 16 };

/* One round of a loop, cut down to what one slot depends on. */
typedef struct {
  Terms *terms;
  const Snapshot *snapshot;
  Table *next; /* The value of each slot after the round. */
  Table seen, renaming, originals;
  TermVector arguments;
  bool usable;
} Slice;

static Term *last_of(Term *list) {
  while (term_is_cons(list) && term_is_cons(list->args[1]))
    list = list->args[1];
  return term_is_cons(list) ? list->args[0] : list;
}

/* Arguments are named by where their values are kept, which is the same in other loops. */
static Term *place_of(const Slice *slice, Term *unknown) {
  VECTOR_EACH (slot, slice->snapshot->slots)
    if (slot->value == unknown)
      return last_of(slot->slot)->op == OP_ID ? last_of(slot->slot) : slot->slot;
  return unknown->args[unknown->op == OP_LOOKUP];
}

static void find_arguments(Slice *slice, Term *term) {
  if (!(term->flags & TERM_HAS_VARIABLE) || table_get(&slice->seen, term, NULL))
    return;
  table_put(&slice->seen, term, NULL, term);
  if (term->op != OP_VARIABLE && (term->op != OP_LOOKUP || term->args[1]->op != OP_ID)) {
    for (unsigned i = 0; i < term->arity; i++)
      find_arguments(slice, term->args[i]);
    return;
  }
  Term *argument = term_variable(slice->terms, place_of(slice, term), term->sort, term->width);
  slice->usable &=
      sort_is_builtin(term->sort) && !term->width && !table_get(&slice->originals, argument, NULL);
  table_put(&slice->renaming, term, NULL, argument);
  table_put(&slice->originals, argument, NULL, term);
  VECTOR_PUSH(slice->arguments, argument);
  Term *next = table_get(slice->next, term, NULL);
  if (next)
    find_arguments(slice, next);
}

static Expr expression_of(Terms *terms, Term *term, const Term *head) {
  Expr expr = {.kind = EXPR_TERM, .sort = term->sort, .width = term->width, .term = term};
  if (term->op == OP_VARIABLE) {
    expr.kind = EXPR_SLOT;
    while (head->args[expr.slot] != term)
      expr.slot++;
  } else if (term->flags & TERM_HAS_VARIABLE) {
    Expr *args = arena_new(terms->arena, term->arity * sizeof *args);
    for (unsigned i = 0; i < term->arity; i++)
      args[i] = expression_of(terms, term->args[i], head);
    expr = (Expr){
        .kind = EXPR_APPLY, .sort = term->sort, .symbol = term->symbol, .arity = term->arity};
    expr.args = args;
  }
  return expr;
}

static void add_axiom(Product *product, Term *head, Term *value, Term *condition) {
  Terms *terms = product->terms;
  Clause clause = {.kind = CLAUSE_IF, .value = expression_of(terms, condition, head)};
  Rule axiom = {.left = expression_of(terms, head, head),
                .right = expression_of(terms, value, head),
                .clauses = arena_copy(terms->arena, &clause, sizeof clause),
                .clause_count = 1,
                .slot_count = head->arity};
  RuleSet *axioms = head->symbol->axioms;
  axioms->rules.items[axioms->rules.count++] = arena_copy(terms->arena, &axiom, sizeof axiom);
  VECTOR_PUSH(product->query->axioms, {{head, value}, condition, NULL});
}

/* `parts` are the arguments, their next values, the condition for another round, and the result. */
static const Symbol *define(Product *product, unsigned arity, Term *const *parts) {
  Terms *terms = product->terms;
  Arena *arena = terms->arena;
  char name[32];
  snprintf(name, sizeof name, "$last%u_%u", product->query->line, product->query->axioms.count / 2);
  Symbol *symbol = arena_new(arena, sizeof *symbol);
  *symbol = (Symbol){.name = term_id(terms, name)->name,
                     .op = OP_AXIOMATIZED,
                     .arity = arity,
                     .domain = arena_new(arena, arity * sizeof(Sort *)),
                     .sort = terms_sort(terms, SORT_INT),
                     .hash = term_id(terms, name)->hash,
                     .axioms = arena_new(arena, sizeof(RuleSet))};
  symbol->axioms->rules.items = arena_new(arena, 2 * sizeof(Rule *));
  Table numbering = {0};
  for (unsigned i = 0; i < arity; i++) {
    symbol->domain[i] = parts[i]->sort;
    Term *words[] = {term_id(terms, parts[i]->sort->name), term_int(terms, i)};
    table_put(&numbering, parts[i], NULL,
              term_variable(terms, term_list(terms, 2, words), parts[i]->sort, 0));
  }
  Term *named[2 * MAX_ARGUMENTS + 2];
  for (unsigned i = 0; i < 2 * arity + 2; i++)
    named[i] = rewrite_substitute(terms, parts[i], &numbering);
  table_free(&numbering);
  Term *head = term_construct(terms, symbol, named);
  add_axiom(product, head, term_construct(terms, symbol, named + arity), named[2 * arity]);
  add_axiom(product, head, named[2 * arity + 1], terms->yes);
  return symbol;
}

/* The summary of a slot, applied to the snapshot's variables. NULL if there is none. */
static Term *summarise(Product *product, const Snapshot *snapshot, Table *next, Term *again,
                       Term *result) {
  Terms *terms = product->terms;
  Slice slice = {.terms = terms, .snapshot = snapshot, .next = next, .usable = true};
  find_arguments(&slice, again);
  find_arguments(&slice, result);
  unsigned arity = slice.arguments.count;
  Term *summary = NULL;
  if (slice.usable && arity > 0 && arity <= MAX_ARGUMENTS) {
    Term *parts[2 * MAX_ARGUMENTS + 2];
    Term *originals[MAX_ARGUMENTS];
    theory_sort(arity, slice.arguments.items);
    for (unsigned i = 0; i < arity; i++) {
      parts[i] = slice.arguments.items[i];
      originals[i] = table_get(&slice.originals, parts[i], NULL);
      Term *later = table_get(next, originals[i], NULL);
      parts[arity + i] = later ? rewrite_substitute(terms, later, &slice.renaming) : parts[i];
    }
    parts[2 * arity] = rewrite_substitute(terms, again, &slice.renaming);
    parts[2 * arity + 1] = rewrite_substitute(terms, result, &slice.renaming);
    Term *key = term_list(terms, 2 * arity + 2, parts);
    if (!table_get(&product->summaries, key, NULL) && !terms_failed(terms))
      table_put(&product->summaries, key, NULL, define(product, arity, parts));
    if (!terms_failed(terms))
      summary = term_construct(terms, table_get(&product->summaries, key, NULL), originals);
  }
  table_free(&slice.seen);
  table_free(&slice.renaming);
  table_free(&slice.originals);
  VECTOR_FREE(slice.arguments);
  return summary;
}

/* A counter needs no summary, nor does a slot that is known to equal one of the other side. */
static bool needs_summary(Terms *terms, const Snapshot *snapshot, const Setting *slot, Term *next) {
  if (!next || next->sort->kind != SORT_INT || next == slot->value ||
      counters_step(terms, slot->value, next))
    return false;
  const Term *value = slot_read(terms, snapshot->formula.sides[slot->side], slot->slot);
  return value != slot_read(terms, snapshot->formula.sides[!slot->side], slot->slot);
}

void summaries_collect(Product *product, Snapshot *snapshot, Round *round) {
  Terms *terms = product->terms;
  VECTOR_EACH (slot, snapshot->slots) {
    Term *result = table_get(&round->next, slot->value, NULL);
    if (round->again == terms->yes || !needs_summary(terms, snapshot, slot, result))
      continue;
    Term *summary = summarise(product, snapshot, &round->next, round->again, result);
    if (summary && table_get(&round->first, slot->value, NULL))
      VECTOR_PUSH(snapshot->columns, rewrite_substitute(terms, summary, &round->first));
    if (summary)
      VECTOR_PUSH(snapshot->columns, summary);
  }
}
