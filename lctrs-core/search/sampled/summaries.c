/* Summaries, for loops that have no partner to keep step with. A summary is a new tail-recursive
   function: the value that a position will have when the loop ends. It takes only what that value
   depends on, so loops that do the same to a position have the same summary. */
#include "lctrs-core/search/sampled/product.h"

#include "lctrs-core/rewrite/position.h"
#include "lctrs-core/search/numeric/counters.h"
#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

/* One iteration of a loop, cut down to what one position depends on. */
typedef struct {
  Terms *terms;
  const Conjecture *conjecture;
  Table *next; /* The value of each position after the iteration. */
  Table seen, renaming, originals;
  TermVector arguments;
  bool usable;
} Dependence;

static Term *last_of(Term *list) {
  while (term_is_cons(list) && term_is_cons(list->args[1]))
    list = list->args[1];
  return term_is_cons(list) ? list->args[0] : list;
}

/* Arguments are named by where their values are kept, which is the same in other loops. */
static Term *place_of(const Dependence *dependence, Term *unknown) {
  VECTOR_EACH (position, dependence->conjecture->positions)
    if (position->value == unknown)
      return last_of(position->position)->op == OP_ID ? last_of(position->position)
                                                      : position->position;
  return unknown->args[unknown->op == OP_LOOKUP];
}

static void find_arguments(Dependence *dependence, Term *term) {
  if (!(term->flags & TERM_HAS_VARIABLE) || table_get(&dependence->seen, term, NULL))
    return;
  table_put(&dependence->seen, term, NULL, term);
  if (term->op != OP_VARIABLE && (term->op != OP_LOOKUP || term->args[1]->op != OP_ID)) {
    for (unsigned i = 0; i < term->arity; i++)
      find_arguments(dependence, term->args[i]);
    return;
  }
  Term *argument =
      term_variable(dependence->terms, place_of(dependence, term), term->sort, term->width);
  dependence->usable &= sort_is_builtin(term->sort) && !term->width &&
                        !table_get(&dependence->originals, argument, NULL);
  table_put(&dependence->renaming, term, NULL, argument);
  table_put(&dependence->originals, argument, NULL, term);
  VECTOR_PUSH(dependence->arguments, argument);
  Term *next = table_get(dependence->next, term, NULL);
  if (next)
    find_arguments(dependence, next);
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

/* `parts` are the arguments, their next values, the condition for another iteration, and the
 * result. */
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
  Term *named[2 * SUMMARY_ARGUMENTS + 2];
  for (unsigned i = 0; i < 2 * arity + 2; i++)
    named[i] = rewrite_substitute(terms, parts[i], &numbering);
  table_free(&numbering);
  Term *head = term_construct(terms, symbol, named);
  add_axiom(product, head, term_construct(terms, symbol, named + arity), named[2 * arity]);
  add_axiom(product, head, named[2 * arity + 1], terms->yes);
  return symbol;
}

/* The summary of a position, applied to the conjecture's variables. NULL if there is none. */
static Term *summarise(Product *product, const Conjecture *conjecture, Table *next, Term *again,
                       Term *result) {
  Terms *terms = product->terms;
  Dependence dependence = {.terms = terms, .conjecture = conjecture, .next = next, .usable = true};
  find_arguments(&dependence, again);
  find_arguments(&dependence, result);
  unsigned arity = dependence.arguments.count;
  Term *summary = NULL;
  if (dependence.usable && arity > 0 && arity <= SUMMARY_ARGUMENTS) {
    Term *parts[2 * SUMMARY_ARGUMENTS + 2];
    Term *originals[SUMMARY_ARGUMENTS];
    theory_sort(arity, dependence.arguments.items);
    for (unsigned i = 0; i < arity; i++) {
      parts[i] = dependence.arguments.items[i];
      originals[i] = table_get(&dependence.originals, parts[i], NULL);
      Term *later = table_get(next, originals[i], NULL);
      parts[arity + i] = later ? rewrite_substitute(terms, later, &dependence.renaming) : parts[i];
    }
    parts[2 * arity] = rewrite_substitute(terms, again, &dependence.renaming);
    parts[2 * arity + 1] = rewrite_substitute(terms, result, &dependence.renaming);
    Term *key = term_list(terms, 2 * arity + 2, parts);
    if (!table_get(&product->summaries, key, NULL) && !terms_failed(terms))
      table_put(&product->summaries, key, NULL, define(product, arity, parts));
    if (!terms_failed(terms))
      summary = term_construct(terms, table_get(&product->summaries, key, NULL), originals);
  }
  table_free(&dependence.seen);
  table_free(&dependence.renaming);
  table_free(&dependence.originals);
  VECTOR_FREE(dependence.arguments);
  return summary;
}

/* A counter needs no summary, nor does a position that is known to equal one of the other side. */
static bool needs_summary(Terms *terms, const Conjecture *conjecture, const Binding *position,
                          Term *next) {
  if (!next || next->sort->kind != SORT_INT || next == position->value ||
      counters_step(terms, position->value, next))
    return false;
  const Term *value =
      position_read(terms, conjecture->formula.sides[position->side], position->position);
  return value !=
         position_read(terms, conjecture->formula.sides[!position->side], position->position);
}

void summaries_collect(Product *product, Conjecture *conjecture, Iteration *iteration) {
  Terms *terms = product->terms;
  VECTOR_EACH (position, conjecture->positions) {
    Term *result = table_get(&iteration->next, position->value, NULL);
    if (iteration->again == terms->yes || !needs_summary(terms, conjecture, position, result))
      continue;
    Term *summary = summarise(product, conjecture, &iteration->next, iteration->again, result);
    if (summary && table_get(&iteration->first, position->value, NULL))
      VECTOR_PUSH(conjecture->columns, rewrite_substitute(terms, summary, &iteration->first));
    if (summary)
      VECTOR_PUSH(conjecture->columns, summary);
  }
}
