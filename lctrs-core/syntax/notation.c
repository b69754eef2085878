/* Notations: grammars that a file declares, with which it can quote programs in their own syntax.
   Alternatives are tried in order, and results are remembered by position. */
#include "lctrs-core/rewrite/rewrite.h"
#include "lctrs-core/syntax/parser.h"
#include "limits/limits.h"

#include <string.h>

typedef struct {
  const char *text; /* Of a token. NULL for a part, which `notation` reads into a variable. */
  const struct Notation *notation;
  Expr variable;
} Item;

typedef struct Alternative {
  const Item *items;
  unsigned count;
  Expr meaning;
  struct Alternative *next;
} Alternative;

typedef struct Notation {
  const char *name;
  Alternative *first;
} Notation;

typedef struct {
  Term *term; /* NULL when nothing could be read. */
  Token next;
  bool recurred;
} Reading;

typedef struct {
  Parser *parser;
  Table readings;
  Token farthest; /* The last token at which an alternative failed, and what that wanted there. */
  const Item *wanted;
  const Term *misfit;
} Reader;

static Notation *notation_named(Parser *parser) {
  Term *name = parser_word(parser, "the name of a notation");
  Notation *notation = module_find(parser->module, name, SPACE_NOTATION);
  if (!notation) {
    notation = arena_new(&parser->terms->permanent, sizeof *notation);
    notation->name = name->name;
    module_define(parser->module, name, SPACE_NOTATION, notation);
  }
  return notation;
}

static Item parse_item(Parser *parser) {
  Token at = parser->token;
  if (at.kind == TOKEN_ID) {
    Term *text = parser_id(parser);
    module_define(parser->module, text, SPACE_KEYWORD, text);
    return (Item){.text = text->name};
  }
  Item item = {.variable = parse_expression(parser)};
  if (item.variable.kind != EXPR_SLOT || parser->slots->bound[item.variable.slot])
    parser_fail(parser, at, "expected a string, or a new variable and its notation");
  parser->slots->bound[item.variable.slot] = true;
  parser_expect(parser, ":");
  item.notation = notation_named(parser);
  return item;
}

static Alternative *parse_alternative(Parser *parser) {
  Arena *arena = &parser->terms->permanent;
  Slots slots = {0};
  parser->slots = &slots;
  VECTOR(Item) items = {0};
  do
    VECTOR_PUSH(items, parse_item(parser));
  while (!parser_failed(parser) && !parser_accept(parser, "=>"));
  Alternative *alternative = arena_new(arena, sizeof *alternative);
  alternative->items = arena_copy(arena, items.items, items.count * sizeof(Item));
  alternative->count = items.count;
  alternative->meaning = parse_expression(parser);
  for (unsigned i = 0; i < slots.count; i++)
    if (!slots.bound[i])
      parser_fail(parser, slots.first_use[i], "nothing gives '%s' a value",
                  slots.variables[i]->args[0]->name);
  parser_expect(parser, ";");
  VECTOR_FREE(items);
  parser->slots = NULL;
  return alternative;
}

void parse_notation(Parser *parser) {
  Alternative **place = &notation_named(parser)->first;
  parser_expect(parser, "{");
  while (parser_in_block(parser)) {
    Alternative *alternative = parse_alternative(parser);
    alternative->next = *place;
    *place = alternative;
    place = &alternative->next;
  }
}

/* A number, or a word: what the file declares it to be, or else an identifier. */
static Term *read_word(Parser *parser, const Sort *sort) {
  Module *module = parser->module;
  if (parser->token.kind == TOKEN_NUMBER)
    return parser_number(parser);
  if (parser->token.kind != TOKEN_WORD)
    return NULL;
  Term *name = parser_word(parser, "a word");
  if (module_find(module, name, SPACE_KEYWORD))
    return NULL;
  Term *term = module_find(module, name, parser->scope);
  term = term ? term : module_find(module, name, SPACE_CONSTANT);
  const Symbol *symbol = module_find(module, name, SPACE_SYMBOL);
  if (symbol && symbol->op <= OP_UNINTERPRETED && !symbol->arity && sort_within(symbol->sort, sort))
    return rewrite_apply(parser->terms, symbol, 0, &name);
  return term ? term : name;
}

static Term *read_notation(Reader *reader, const Notation *notation);

static bool read_item(Reader *reader, const Item *item, Term **slots) {
  Parser *parser = reader->parser;
  Token at = parser->token;
  Term *term = NULL;
  if (item->text) {
    if (parser_accept(parser, item->text))
      return true;
  } else {
    const Expr *variable = &item->variable;
    term = strcmp(item->notation->name, "word") == 0   ? read_word(parser, variable->sort)
           : strcmp(item->notation->name, "term") == 0 ? parse_term(parser, SORT_ANY)
                                                       : read_notation(reader, item->notation);
    slots[variable->slot] = term;
    if (term && sort_within(term->sort, variable->sort) &&
        (term->sort->kind != SORT_BITS || term->width))
      return true;
  }
  if (at.start >= reader->farthest.start) {
    reader->farthest = at;
    reader->wanted = item;
    reader->misfit = term;
  }
  return false;
}

static Term *read_alternatives(Reader *reader, const Notation *notation, Token start) {
  Parser *parser = reader->parser;
  Term *slots[MAX_RULE_VARIABLES];
  for (const Alternative *one = notation->first; one && !parser_failed(parser); one = one->next) {
    parser->token = start;
    unsigned read = 0;
    while (read < one->count && read_item(reader, &one->items[read], slots))
      read++;
    if (read < one->count || parser_failed(parser))
      continue;
    Term *term = rewrite_evaluate(parser->terms, &one->meaning, slots);
    if (terms_failed(parser->terms))
      parser_fail(parser, start, "%s", parser->terms->failure);
    return term;
  }
  return NULL;
}

/* A notation that starts with itself is read again, on its last result, for as long as it grows. */
static Term *read_notation(Reader *reader, const Notation *notation) {
  Parser *parser = reader->parser;
  Token start = parser->token;
  Reading *reading = table_get(&reader->readings, notation, start.start);
  if (reading) {
    reading->recurred = true;
  } else {
    reading = arena_new(parser->terms->arena, sizeof *reading);
    reading->next = start;
    table_put(&reader->readings, notation, start.start, reading);
    unsigned outer = parser->depth;
    if (!notation->first)
      parser_fail(parser, start, "there is no notation '%s'", notation->name);
    do {
      if (++parser->depth > MAX_TERM_NESTING)
        parser_fail(parser, start, "the quotation is nested more than %d deep", MAX_TERM_NESTING);
      Term *term = read_alternatives(reader, notation, start);
      if (!term || parser->token.start <= reading->next.start)
        break;
      reading->term = term;
      reading->next = parser->token;
    } while (reading->recurred);
    parser->depth = outer;
  }
  if (parser_failed(parser))
    return NULL;
  parser->token = reading->next;
  return reading->term;
}

static void complain(const Reader *reader) {
  Parser *parser = reader->parser;
  const Item *item = reader->wanted;
  parser->token = reader->farthest;
  if (reader->misfit) {
    parser_fail(parser, parser->token, "this has sort %s, not %s", reader->misfit->sort->name,
                item->variable.sort->name);
    return;
  }
  char *what = item->text ? xasprintf("'%s'", item->text) : xstrdup(item->notation->name);
  parser_expected(parser, what);
  free(what);
}

Term *parse_quotation(Parser *parser, Token at, const Term *name) {
  const Notation *notation = module_find(parser->module, name, SPACE_NOTATION);
  if (!notation)
    parser_fail(parser, at, "there is no notation '%s'", name->name);
  if (parser->slots)
    parser_fail(parser, at, "a rule cannot hold a quotation");
  parser_expect(parser, "`");
  Reader reader = {.parser = parser, .farthest = parser->token};
  Term *term = notation && !parser_failed(parser) ? read_notation(&reader, notation) : NULL;
  table_free(&reader.readings);
  if (!parser_failed(parser) && reader.wanted && !(term && parser_at(parser, "`")))
    complain(&reader);
  if (!term)
    parser_expected(parser, name->name);
  parser_expect(parser, "`");
  return term && !parser_failed(parser) ? term : parser->terms->error;
}
