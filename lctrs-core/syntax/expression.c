/* Expressions, with their sorts checked as they are read. */
#include "lctrs-core/rewrite/rewrite.h"
#include "lctrs-core/syntax/parser.h"
#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

#include <string.h>

typedef VECTOR(Expr) ExprVector;

static Expr constant(Term *term) {
  return (Expr){.kind = EXPR_TERM, .term = term, .sort = term->sort, .width = term->width};
}

static Expr invalid(const Parser *parser) {
  return constant(parser->terms->error);
}

/* What a lookup in a map gives is known only when it runs. */
static bool is_dynamic(const Expr *expr) {
  return expr->sort->kind == SORT_ANY && expr->kind != EXPR_TERM;
}

static bool fits_shape(const Expr *arg, char type) {
  SortKind kind = arg->sort->kind;
  bool may_be_bits = kind == SORT_BITS || (kind == SORT_INT && type != 'v');
  return type == 'a' || is_dynamic(arg) || (type == 'b' && kind == SORT_BOOL) ||
         (strchr("ik", type) && kind == SORT_INT) || (strchr("vwnp", type) && may_be_bits) ||
         (type == 'm' && kind == SORT_MEMORY) ||
         (type == 'c' && (kind == SORT_MAP || kind == SORT_ARRAY));
}

static const Sort *builtin_sort(Terms *terms, Op op, char type, unsigned count, const Expr *args) {
  const Sort *last = args[count - 1].sort;
  if (op == OP_LOOKUP)
    return args[0].sort->kind == SORT_ARRAY ? args[0].sort->element : terms_sort(terms, SORT_ANY);
  if (op == OP_UPDATE)
    return args[0].sort;
  if (op == OP_ITE || type == 'n') {
    const Sort *first = args[op == OP_ITE].sort;
    if (first->kind == SORT_BITS || last->kind == SORT_BITS)
      return terms_sort(terms, SORT_BITS);
    if (sort_within(first, last) || sort_within(last, first))
      return sort_within(first, last) ? last : first;
    return terms_sort(terms, SORT_ANY);
  }
  return terms_sort(terms, type == 'b'   ? SORT_BOOL
                           : type == 'i' ? SORT_INT
                           : type == 'm' ? SORT_MEMORY
                                         : SORT_BITS);
}

/* Returns the sort of the application. */
static const Sort *check_arguments(Parser *parser, Token at, const Symbol *symbol, unsigned count,
                                   const Expr *args) {
  const Builtin *builtin = theory_builtin(symbol->op);
  const char *name = builtin ? builtin->name : symbol->name;
  unsigned arity = builtin ? (unsigned)strlen(builtin->shape) - 2 : symbol->arity;
  if (count != arity) {
    parser_fail(parser, at, "'%s' takes %u arguments, not %u", name, arity, count);
    return NULL;
  }
  for (unsigned i = 0; i < count; i++)
    if (builtin && !fits_shape(&args[i], builtin->shape[i]))
      parser_fail(parser, at, "argument %u of '%s' cannot have sort %s", i + 1, name,
                  args[i].sort->name);
    else if (!builtin && !sort_within(args[i].sort, symbol->domain[i]) && !is_dynamic(&args[i]))
      parser_fail(parser, at, "argument %u of '%s' has sort %s, not %s", i + 1, name,
                  args[i].sort->name, symbol->domain[i]->name);
    else if (args[i].width && !symbol_takes_width(symbol, i, args[i].width))
      parser_fail(parser, at, "argument %u of '%s' has %u bits, not %u", i + 1, name, args[i].width,
                  symbol->widths[i]);
  return builtin ? builtin_sort(parser->terms, symbol->op, builtin->shape[arity + 1], count, args)
                 : symbol->sort;
}

static Expr apply(Parser *parser, Token at, const Symbol *symbol, unsigned count,
                  const Expr *args) {
  /* Long lists, and chains of `let`, are deep terms too. */
  if (++parser->applications > MAX_APPLICATIONS)
    parser_fail(parser, at, "the file applies more than %d symbols", MAX_APPLICATIONS);
  const Sort *sort =
      parser_failed(parser) ? NULL : check_arguments(parser, at, symbol, count, args);
  if (parser_failed(parser))
    return invalid(parser);
  /* In rules, axiomatized symbols wait until all their axioms are known. */
  bool now = !parser->slots || symbol->op > OP_AXIOMATIZED ||
             (symbol->op == OP_CONSTRUCTOR && !parser->in_pattern);
  Term *values[MAX_ARITY];
  for (unsigned i = 0; i < count; i++) {
    now &= args[i].kind == EXPR_TERM;
    values[i] = args[i].term;
  }
  if (!now)
    return (Expr){.kind = EXPR_APPLY,
                  .sort = sort,
                  .symbol = symbol,
                  .arity = count,
                  .args = arena_copy(&parser->terms->permanent, args, count * sizeof *args)};
  Term *term = rewrite_apply(parser->terms, symbol, count, values);
  if (term->op == OP_ERROR)
    parser_fail(parser, at, "%s", parser->terms->failure);
  return constant(term);
}

static Expr apply_builtin(Parser *parser, Token at, Op op, unsigned count, const Expr *args) {
  return apply(parser, at, &parser->terms->builtins[op], count, args);
}

static Expr parse_inner(Parser *parser, bool in_angles) {
  bool outer = parser->in_angles;
  parser->in_angles = in_angles;
  Expr expr = parse_expression(parser);
  parser->in_angles = outer;
  return expr;
}

static unsigned parse_arguments(Parser *parser, const char *closer, Expr *args) {
  unsigned count = 0;
  do {
    if (count == MAX_ARITY) {
      parser_fail(parser, parser->token, "more than %d arguments", MAX_ARITY);
      break;
    }
    args[count++] = parse_inner(parser, *closer == '>');
  } while (parser_accept(parser, ","));
  parser_expect(parser, closer);
  return count;
}

static Expr variable(Parser *parser, Token at, Term *term) {
  Slots *slots = parser->slots;
  if (!slots)
    return constant(term);
  unsigned slot = 0;
  while (slot < slots->count && slots->variables[slot] != term)
    slot++;
  if (slot == MAX_RULE_VARIABLES) {
    parser_fail(parser, at, "a rule has more than %d variables", MAX_RULE_VARIABLES);
    return invalid(parser);
  }
  if (slot == slots->count) {
    slots->variables[slots->count++] = term;
    slots->first_use[slot] = at;
  }
  return (Expr){
      .kind = EXPR_SLOT, .slot = slot, .term = term, .sort = term->sort, .width = term->width};
}

static Expr parse_named(Parser *parser) {
  Token at = parser->token;
  Term *name = parser_word(parser, "a term");
  if (parser->token.start == at.start + at.length && parser_at(parser, "`"))
    return constant(parse_quotation(parser, at, name));
  Term *term = module_find(parser->module, name, parser->scope);
  if (term && !parser->slots && term->sort->kind == SORT_BITS && !term->width)
    parser_fail(parser, at, "outside a rule, '%s' needs a width, as in Bits<32>", name->name);
  if (term && term->op == OP_VARIABLE)
    return variable(parser, at, term);
  const Symbol *symbol = module_find(parser->module, name, SPACE_SYMBOL);
  if (symbol) {
    Expr args[MAX_ARITY];
    unsigned count = parser_accept(parser, "(") ? parse_arguments(parser, ")", args) : 0;
    return apply(parser, at, symbol, count, args);
  }
  term = term ? term : module_find(parser->module, name, SPACE_CONSTANT);
  if (term && parser->slots && (term->flags & TERM_HAS_VARIABLE))
    parser_fail(parser, at, "'%s' has variables, so a rule cannot use it", name->name);
  if (!term)
    parser_fail(parser, at, "'%s' is not declared", name->name);
  return term ? constant(term) : invalid(parser);
}

Term *parser_configuration_name(Terms *terms, unsigned arity) {
  char name[16];
  snprintf(name, sizeof name, "<%u>", arity);
  return term_id(terms, name);
}

static Expr parse_configuration(Parser *parser, Token at) {
  Expr args[MAX_ARITY];
  unsigned count = parse_arguments(parser, ">", args);
  const Symbol *symbol =
      module_find(parser->module, parser_configuration_name(parser->terms, count), SPACE_SYMBOL);
  if (!symbol)
    parser_fail(parser, at, "no configuration of %u parts is declared", count);
  return symbol ? apply(parser, at, symbol, count, args) : invalid(parser);
}

static Expr parse_list(Parser *parser, Token at) {
  ExprVector items = {0};
  if (!parser_at(parser, "]"))
    do
      VECTOR_PUSH(items, parse_inner(parser, false));
    while (parser_accept(parser, ","));
  parser_expect(parser, "]");
  Expr list = apply(parser, at, parser->terms->nil->symbol, 0, NULL);
  while (items.count > 0)
    list = apply(parser, at, parser->terms->cons, 2, (Expr[]){items.items[--items.count], list});
  VECTOR_FREE(items);
  return list;
}

/* One version of a program has most of the lines of the last. So an entry that fills its line, up
   to a comma, is remembered by its text. */
static void parse_entry(Parser *parser, Expr *key, Expr *value) {
  const char *start = parser->token.start;
  const char *comma = parser->is_closed && start[-1] == '\n' ? strchr(start, '\n') : NULL;
  Term *line = comma && *--comma == ','
                   ? term_id_of_length(parser->terms, start, (size_t)(comma - start))
                   : NULL;
  Term *note = line ? term_note(parser->terms, NOTE_LINE, 1, &line) : NULL;
  if (note && note->remembered) {
    *key = constant(note->remembered->args[0]);
    *value = constant(note->remembered->args[1]);
    parser->token = (Token){TOKEN_PUNCTUATION, comma, 1};
    return;
  }
  *key = parse_inner(parser, false);
  parser_expect(parser, "|->");
  *value = parse_inner(parser, false);
  if (note && parser->token.start == comma && !parser_failed(parser))
    note->remembered = term_note(parser->terms, NOTE_ENTRY, 2, (Term *[]){key->term, value->term});
}

static Expr parse_map(Parser *parser) {
  Expr args[3] = {constant(parser->terms->empty_map)};
  if (!parser_at(parser, "}"))
    do {
      Token at = parser->token;
      parse_entry(parser, &args[1], &args[2]);
      args[0] = apply_builtin(parser, at, OP_UPDATE, 3, args);
    } while (parser_accept(parser, ","));
  parser_expect(parser, "}");
  return args[0];
}

static Expr parse_conditional(Parser *parser, Token at) {
  Expr args[3] = {parse_inner(parser, false)};
  parser_expect(parser, "then");
  args[1] = parse_inner(parser, false);
  parser_expect(parser, "else");
  args[2] = parse_expression(parser);
  return apply_builtin(parser, at, OP_ITE, 3, args);
}

static Expr parse_binary(Parser *parser, int least);

enum { UNARY_PRECEDENCE = 11 };

static Expr parse_operand(Parser *parser) {
  Token at = parser->token;
  if (at.kind == TOKEN_NUMBER)
    return constant(parser_number(parser));
  if (at.kind == TOKEN_ID)
    return constant(parser_id(parser));
  if (parser_accept(parser, "if"))
    return parse_conditional(parser, at);
  if (at.kind != TOKEN_PUNCTUATION || at.length > 1 || !strchr("(<[{!-~", *at.start))
    return parse_named(parser);
  parser_advance(parser);
  if (*at.start == '<')
    return parse_configuration(parser, at);
  if (*at.start == '[')
    return parse_list(parser, at);
  if (*at.start == '{')
    return parse_map(parser);
  if (*at.start == '(') {
    Expr inner = parse_inner(parser, false);
    parser_expect(parser, ")");
    return inner;
  }
  Expr operand = parse_binary(parser, UNARY_PRECEDENCE);
  Op op = *at.start == '!' ? OP_NOT : *at.start == '-' ? OP_NEGATE : OP_BITS_NOT;
  return apply_builtin(parser, at, op, 1, &operand);
}

typedef struct {
  Op op;
  int precedence; /* Up to 2, they group to the right. */
} Infix;

static const Infix *infix_at(const Parser *parser) {
  static const Infix infixes[] = {
      {OP_CONSTRUCTOR, 1}, {OP_IMPLIES, 2},  {OP_OR, 3},       {OP_AND, 4},     {OP_EQUAL, 5},
      {OP_DISTINCT, 5},    {OP_LESS, 5},     {OP_AT_MOST, 5},  {OP_GREATER, 5}, {OP_AT_LEAST, 5},
      {OP_BITS_OR, 6},     {OP_BITS_XOR, 7}, {OP_BITS_AND, 8}, {OP_ADD, 9},     {OP_SUBTRACT, 9},
      {OP_MULTIPLY, 10},   {OP_DIVIDE, 10},  {OP_MODULO, 10}};
  if (parser->token.kind != TOKEN_PUNCTUATION || strchr(",)];", *parser->token.start) ||
      (parser->in_angles && parser_at(parser, ">")))
    return NULL;
  for (size_t i = 0; i < ARRAY_SIZE(infixes); i++)
    if (parser_at(parser, i ? theory_builtin(infixes[i].op)->name : "~>"))
      return &infixes[i];
  return NULL;
}

static Expr parse_binary(Parser *parser, int least) {
  unsigned outer = parser->depth;
  if (++parser->depth > MAX_TERM_NESTING)
    parser_fail(parser, parser->token, "the term is nested more than %d deep", MAX_TERM_NESTING);
  Expr args[2] = {parse_operand(parser)};
  for (const Infix *infix = NULL; (infix = infix_at(parser)) && infix->precedence >= least;) {
    Token at = parser->token;
    parser_advance(parser);
    args[1] = parse_binary(parser, infix->precedence + (infix->precedence > 2));
    const Terms *terms = parser->terms;
    args[0] = apply(parser, at, infix->precedence == 1 ? terms->cons : &terms->builtins[infix->op],
                    2, args);
    parser->depth++;
  }
  parser->depth = outer;
  return args[0];
}

Expr parse_expression(Parser *parser) {
  return parse_binary(parser, 1);
}

Expr parse_sorted(Parser *parser, const Sort *sort) {
  Token at = parser->token;
  Expr expr = parse_expression(parser);
  if (!sort_within(expr.sort, sort) && !is_dynamic(&expr))
    parser_fail(parser, at, "this has sort %s, not %s", expr.sort->name, sort->name);
  return expr;
}

Term *parse_term(Parser *parser, SortKind kind) {
  return parse_sorted(parser, terms_sort(parser->terms, kind)).term;
}
