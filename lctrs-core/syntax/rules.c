/* Axioms, rules and semantics. */
#include "lctrs-core/syntax/parser.h"

#include <string.h>

static void bind_pattern(Parser *parser, Token at, const Expr *pattern) {
  if (pattern->kind == EXPR_SLOT)
    parser->slots->bound[pattern->slot] = true;
  if (pattern->kind != EXPR_APPLY)
    return;
  if (pattern->symbol->op != OP_CONSTRUCTOR)
    parser_fail(parser, at, "a pattern is made of constructors, variables and literals");
  for (unsigned i = 0; i < pattern->arity; i++)
    bind_pattern(parser, at, &pattern->args[i]);
}

static Expr parse_pattern(Parser *parser) {
  parser->in_pattern = true;
  Expr pattern = parse_expression(parser);
  parser->in_pattern = false;
  return pattern;
}

typedef VECTOR(Expr) FreeSlots;

/* Variables used before anything binds them are free, which only a rule allows. */
static void note_uses(Parser *parser, const Expr *expr, FreeSlots *free_slots) {
  for (unsigned i = 0; expr->kind == EXPR_APPLY && i < expr->arity; i++)
    note_uses(parser, &expr->args[i], free_slots);
  if (expr->kind != EXPR_SLOT || parser->slots->bound[expr->slot])
    return;
  parser->slots->bound[expr->slot] = true;
  if (free_slots && sort_is_builtin(expr->sort) && (expr->sort->kind != SORT_BITS || expr->width))
    VECTOR_PUSH(*free_slots, *expr);
  else
    parser_fail(parser, parser->slots->first_use[expr->slot], "nothing gives '%s' a value",
                expr->term->args[0]->name);
}

static Clause parse_where(Parser *parser, FreeSlots *free_slots) {
  Token at = parser->token;
  Clause clause = {.kind = CLAUSE_WHERE, .pattern = parse_pattern(parser)};
  parser_expect(parser, "=");
  clause.value = parse_expression(parser);
  note_uses(parser, &clause.value, free_slots);
  if (!sort_within(clause.value.sort, clause.pattern.sort) &&
      !sort_within(clause.pattern.sort, clause.value.sort))
    parser_fail(parser, at, "a pattern of sort %s cannot match a %s", clause.pattern.sort->name,
                clause.value.sort->name);
  clause.labelled = free_slots && parser_accept(parser, "as");
  if (clause.labelled) {
    clause.label = parse_expression(parser);
    note_uses(parser, &clause.label, NULL);
  }
  bind_pattern(parser, at, &clause.pattern);
  return clause;
}

static Clause parse_condition(Parser *parser, ClauseKind kind, FreeSlots *free_slots) {
  const Sort *sort = terms_sort(parser->terms, kind == CLAUSE_IF ? SORT_BOOL : SORT_LIST);
  Clause clause = {.kind = kind, .value = parse_sorted(parser, sort)};
  note_uses(parser, &clause.value, free_slots);
  return clause;
}

/* `free_slots` is NULL for an axiom. */
static void parse_clauses(Parser *parser, Rule *rule, FreeSlots *free_slots) {
  Arena *arena = &parser->terms->permanent;
  VECTOR(Clause) clauses = {0};
  if (free_slots && parser_accept(parser, "at")) {
    Expr point = parse_expression(parser);
    note_uses(parser, &point, NULL);
    rule->point = arena_copy(arena, &point, sizeof point);
  }
  for (;;) {
    if (parser_accept(parser, "where"))
      do
        VECTOR_PUSH(clauses, parse_where(parser, free_slots));
      while (parser_accept(parser, ","));
    else if (parser_accept(parser, "if"))
      VECTOR_PUSH(clauses, parse_condition(parser, CLAUSE_IF, free_slots));
    else if (free_slots && parser_accept(parser, "requires"))
      VECTOR_PUSH(clauses, parse_condition(parser, CLAUSE_REQUIRES, free_slots));
    else
      break;
  }
  note_uses(parser, &rule->right, free_slots);
  parser_expect(parser, ";");
  rule->clauses = arena_copy(arena, clauses.items, clauses.count * sizeof(Clause));
  rule->clause_count = clauses.count;
  rule->slot_count = parser->slots->count;
  VECTOR_FREE(clauses);
}

void parse_axiom(Parser *parser) {
  Slots slots = {0};
  parser->slots = &slots;
  Token at = parser->token;
  Rule *axiom = arena_new(&parser->terms->permanent, sizeof *axiom);
  axiom->left = parse_pattern(parser);
  const Symbol *symbol = axiom->left.symbol;
  if (symbol && symbol->op == OP_AXIOMATIZED) {
    for (unsigned i = 0; i < symbol->arity; i++)
      bind_pattern(parser, at, &axiom->left.args[i]);
    parser_expect(parser, "=");
    axiom->right = parse_sorted(parser, symbol->sort);
    parse_clauses(parser, axiom, NULL);
    VECTOR_PUSH(symbol->axioms->rules, axiom);
    symbol->axioms->automaton = NULL;
  } else {
    parser_fail(parser, at, "an axiom must start with a symbol declared by 'function'");
  }
  parser->slots = NULL;
}

static void add_rule(Semantics *semantics, const Rule *rule) {
  VECTOR_EACH (other, semantics->rules.rules)
    if ((*other)->name == rule->name) {
      *other = rule;
      return;
    }
  VECTOR_PUSH(semantics->rules.rules, rule);
}

static void parse_rule(Parser *parser, Semantics *semantics, Table *named) {
  Slots slots = {.count = semantics->parameter_count};
  for (unsigned i = 0; i < slots.count; i++) {
    slots.variables[i] = semantics->parameters[i];
    slots.bound[i] = true;
  }
  parser->slots = &slots;
  Rule *rule = arena_new(&parser->terms->permanent, sizeof *rule);
  rule->parameter_count = slots.count;
  Token at = parser->token;
  rule->name = parser_word(parser, "the rule's name")->name;
  if (table_get(named, rule->name, NULL))
    parser_fail(parser, at, "there is already a rule '%s' here", rule->name);
  table_put(named, rule->name, NULL, rule);
  parser_expect(parser, ":");
  at = parser->token;
  rule->left = parse_pattern(parser);
  if (rule->left.kind != EXPR_APPLY)
    parser_fail(parser, at, "the left side of a rule must start with a constructor");
  bind_pattern(parser, at, &rule->left);
  parser_expect(parser, "=>");
  rule->right = parse_sorted(parser, rule->left.sort);
  FreeSlots free_slots = {0};
  parse_clauses(parser, rule, &free_slots);
  rule->free =
      arena_copy(&parser->terms->permanent, free_slots.items, free_slots.count * sizeof(Expr));
  rule->free_count = free_slots.count;
  VECTOR_FREE(free_slots);
  add_rule(semantics, rule);
  parser->slots = NULL;
}

static void add_parameter(Parser *parser, Semantics *semantics, Term *parameter) {
  if (semantics->parameter_count == MAX_PARAMETERS) {
    parser_fail(parser, parser->token, "more than %d parameters", MAX_PARAMETERS);
    return;
  }
  semantics->parameters[semantics->parameter_count++] = parameter;
  module_define(parser->module, parameter->args[0], parser->scope, parameter);
}

static void parse_parent(Parser *parser, Semantics *semantics) {
  Token at = parser->token;
  Term *name = parser_word(parser, "a semantics");
  const Semantics *parent = module_find(parser->module, name, SPACE_SEMANTICS);
  if (!parent) {
    parser_fail(parser, at, "there is no semantics '%s'", name->name);
    return;
  }
  if (parent->parameter_count > semantics->parameter_count ||
      memcmp(parent->parameters, semantics->parameters, parent->parameter_count * sizeof(Term *)) !=
          0)
    parser_fail(parser, at, "the parameters must start with those of '%s'", name->name);
  VECTOR_EACH (rule, parent->rules.rules)
    VECTOR_PUSH(semantics->rules.rules, *rule);
}

void parse_semantics(Parser *parser) {
  Token at = parser->token;
  Term *name = parser_word(parser, "the name of the semantics");
  if (module_find(parser->module, name, SPACE_SEMANTICS))
    parser_fail(parser, at, "there is already a semantics '%s'", name->name);
  Semantics *semantics = arena_new(&parser->terms->permanent, sizeof *semantics);
  semantics->name = name->name;
  VECTOR_PUSH(parser->module->rule_sets, &semantics->rules);
  if (parser_accept(parser, "(")) {
    do {
      Term *parameter = parser_word(parser, "a parameter");
      parser_expect(parser, ":");
      unsigned width = 0;
      const Sort *sort = parse_sort(parser, &width);
      add_parameter(parser, semantics, term_variable(parser->terms, parameter, sort, width));
    } while (parser_accept(parser, ","));
    parser_expect(parser, ")");
  }
  if (parser_accept(parser, "extends"))
    do
      parse_parent(parser, semantics);
    while (parser_accept(parser, ","));
  parser_expect(parser, "{");
  Table named = {0};
  while (parser_in_block(parser)) {
    parser_expect(parser, "rule");
    parse_rule(parser, semantics, &named);
  }
  table_free(&named);
  module_define(parser->module, name, SPACE_SEMANTICS, semantics);
}
