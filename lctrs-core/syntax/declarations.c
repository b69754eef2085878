/* Files, includes and declarations. */
#include "lctrs-core/syntax/parser.h"
#include "lctrs-core/syntax/source.h"
#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

#include <libiberty/safe-ctype.h>
#include <string.h>
#include <unistd.h>

Module *module_new(const LibraryFile *library) {
  Module *module = xcalloc(1, sizeof *module);
  Terms *terms = module->terms = terms_new();
  module->library = library;
  module->flattened = open_memstream(&module->flattened_text, &module->flattened_size);
  VECTOR_EACH (sort, terms->sorts)
    module_define(module, term_id(terms, (*sort)->name), SPACE_SORT, *sort);
  for (Op op = 0; op < OP_COUNT; op++)
    if (theory_builtin(op) && ISALPHA(*theory_builtin(op)->name))
      module_define(module, term_id(terms, theory_builtin(op)->name), SPACE_SYMBOL,
                    &terms->builtins[op]);
  module_define(module, term_id(terms, "true"), SPACE_CONSTANT, terms->yes);
  module_define(module, term_id(terms, "false"), SPACE_CONSTANT, terms->no);
  return module;
}

void module_free(Module *module) {
  VECTOR_EACH (set, module->rule_sets)
    VECTOR_FREE((*set)->rules);
  VECTOR_EACH (query, module->queries)
    query_free(query);
  VECTOR_FREE(module->rule_sets);
  VECTOR_FREE(module->queries);
  table_free(&module->names);
  terms_free(module->terms);
  fclose(module->flattened);
  free(module->flattened_text);
  free(module->error);
  free(module);
}

const Symbol *module_symbol(Module *module, const char *name) {
  return module_find(module, term_id(module->terms, name), SPACE_SYMBOL);
}

Semantics *module_semantics(Module *module, const char *name) {
  return module_find(module, term_id(module->terms, name), SPACE_SEMANTICS);
}

const char *module_flattened(Module *module) {
  fflush(module->flattened);
  return module->flattened_text;
}

const Sort *parse_sort(Parser *parser, unsigned *width) {
  Token at = parser->token;
  Term *name = parser_word(parser, "a sort");
  const Sort *sort = module_find(parser->module, name, SPACE_SORT);
  if (!sort) {
    parser_fail(parser, at, "there is no sort '%s'", name->name);
    return terms_sort(parser->terms, SORT_ANY);
  }
  if (width && sort->kind == SORT_BITS && parser_accept(parser, "<")) {
    *width = parser_count(parser, 1, MAX_WIDTH);
    parser_expect(parser, ">");
  }
  return sort;
}

static void parse_array_sort(Parser *parser, Sort *sort) {
  Token at = parser->token;
  parser_expect(parser, "Array");
  parser_expect(parser, "(");
  sort->kind = SORT_ARRAY;
  sort->key = parse_sort(parser, NULL);
  parser_expect(parser, ",");
  sort->element = parse_sort(parser, NULL);
  parser_expect(parser, ")");
  if ((sort->key->kind != SORT_INT && sort->key->kind != SORT_ID) ||
      (sort->element->kind != SORT_INT && sort->element->kind != SORT_BOOL))
    parser_fail(parser, at, "an array maps Int or Id to Int or Bool");
}

static void parse_sorts(Parser *parser) {
  do {
    Token at = parser->token;
    Term *name = parser_word(parser, "the name of a sort");
    if (module_find(parser->module, name, SPACE_SORT))
      parser_fail(parser, at, "there is already a sort '%s'", name->name);
    Sort *sort = terms_add_sort(parser->terms, name->name, SORT_DECLARED);
    if (!sort)
      parser_fail(parser, at, "more than %d sorts", MAX_SORTS);
    else if (parser_accept(parser, "="))
      parse_array_sort(parser, sort);
    module_define(parser->module, name, SPACE_SORT, sort);
  } while (parser_accept(parser, ","));
}

static void parse_subsorts(Parser *parser) {
  VECTOR(const Sort *) inner = {0};
  do
    VECTOR_PUSH(inner, parse_sort(parser, NULL));
  while (parser_accept(parser, ","));
  parser_expect(parser, "<");
  Token at = parser->token;
  const Sort *outer = parse_sort(parser, NULL);
  if (outer->kind != SORT_DECLARED)
    parser_fail(parser, at, "the builtin sort %s takes no subsorts", outer->name);
  VECTOR_EACH (sort, inner) {
    if (sort_within(outer, *sort))
      parser_fail(parser, at, "%s would be a subsort of itself", outer->name);
    terms_add_subsort(parser->terms, *sort, outer);
  }
  VECTOR_FREE(inner);
}

static void check_new(Parser *parser, Token at, const Term *name, bool is_variable) {
  if (module_find(parser->module, name, SPACE_SYMBOL) ||
      module_find(parser->module, name, SPACE_CONSTANT) ||
      (!is_variable && module_find(parser->module, name, parser->scope)))
    parser_fail(parser, at, "'%s' is already declared", name->name);
}

static Symbol *parse_symbol(Parser *parser, Op op) {
  Token at = parser->token;
  bool angles = op == OP_CONSTRUCTOR && parser_accept(parser, "<");
  Term *name = angles ? NULL : parser_word(parser, "the name of a symbol");
  const Sort *domain[MAX_ARITY];
  unsigned widths[MAX_ARITY] = {0};
  bool has_widths = false;
  unsigned arity = 0;
  if (angles || parser_accept(parser, "(")) {
    do {
      domain[arity] = parse_sort(parser, &widths[arity]);
      has_widths |= widths[arity] != 0;
    } while (++arity < MAX_ARITY && parser_accept(parser, ","));
    parser_expect(parser, angles ? ">" : ")");
  }
  name = angles ? parser_configuration_name(parser->terms, arity) : name;
  check_new(parser, at, name, false);
  Symbol *symbol = terms_add_symbol(parser->terms, name->name, op, NULL);
  symbol->arity = arity;
  symbol->domain = arena_copy(&parser->terms->permanent, domain, arity * sizeof(Sort *));
  if (has_widths)
    symbol->widths = arena_copy(&parser->terms->permanent, widths, arity * sizeof *widths);
  if (op == OP_AXIOMATIZED) {
    symbol->axioms = arena_new(&parser->terms->permanent, sizeof(RuleSet));
    VECTOR_PUSH(parser->module->rule_sets, symbol->axioms);
  }
  module_define(parser->module, name, SPACE_SYMBOL, symbol);
  return symbol;
}

typedef enum { SYMBOL_PLAIN, SYMBOL_OPAQUE, SYMBOL_PLACEMENT } SymbolKind;

static bool suits_placement(const Symbol *symbol) {
  static const SortKind domain[] = {SORT_INT, SORT_INT, SORT_BITS, SORT_INT};
  bool suits = symbol->arity == ARRAY_SIZE(domain) && symbol->sort->kind == SORT_BITS;
  for (unsigned i = 0; suits && i < symbol->arity; i++)
    suits = symbol->domain[i]->kind == domain[i];
  return suits && !symbol->width;
}

static void parse_symbols(Parser *parser, Op op, SymbolKind kind) {
  VECTOR(Symbol *) symbols = {0};
  do
    VECTOR_PUSH(symbols, parse_symbol(parser, op));
  while (parser_accept(parser, ","));
  parser_expect(parser, ":");
  Token at = parser->token;
  unsigned width = 0;
  const Sort *sort = parse_sort(parser, op == OP_UNINTERPRETED ? &width : NULL);
  if (op == OP_CONSTRUCTOR && sort->kind != SORT_DECLARED)
    parser_fail(parser, at, "the builtin sort %s takes no constructors", sort->name);
  if (op == OP_UNINTERPRETED && !sort_is_builtin(sort))
    parser_fail(parser, at, "an uninterpreted symbol needs a builtin sort");
  VECTOR_EACH (symbol, symbols) {
    if (op == OP_UNINTERPRETED && sort->kind == SORT_BITS && !width &&
        ((*symbol)->arity == 0 || (*symbol)->domain[0]->kind != SORT_INT))
      parser_fail(parser, at, "give a width, or take it as a first argument of sort Int");
    (*symbol)->sort = sort;
    (*symbol)->width = width;
    (*symbol)->opaque = kind == SYMBOL_OPAQUE;
    (*symbol)->places = kind == SYMBOL_PLACEMENT;
    if ((*symbol)->places && !suits_placement(*symbol))
      parser_fail(parser, at, "a placement takes (Int, Int, Bits, Int) and gives Bits");
  }
  VECTOR_FREE(symbols);
}

static void parse_variables(Parser *parser) {
  TermVector names = {0};
  do {
    Token at = parser->token;
    VECTOR_PUSH(names, parser_word(parser, "the name of a variable"));
    check_new(parser, at, VECTOR_LAST(names), true);
  } while (parser_accept(parser, ","));
  parser_expect(parser, ":");
  unsigned width = 0;
  const Sort *sort = parse_sort(parser, &width);
  VECTOR_EACH (name, names)
    module_define(parser->module, *name, parser->scope,
                  term_variable(parser->terms, *name, sort, width));
  VECTOR_FREE(names);
}

/* Written out as a tree, with each builtin value as a leaf. Stops counting past the limit. */
static uintptr_t size_of(Module *module, const Term *term) {
  if (sort_is_builtin(term->sort) || term->arity == 0)
    return 1;
  uintptr_t size = (uintptr_t)module_find(module, term, SPACE_SIZE);
  if (size)
    return size;
  for (unsigned i = 0; i < term->arity && size <= MAX_APPLICATIONS; i++)
    size += size_of(module, term->args[i]);
  module_define(module, term, SPACE_SIZE, (const char *)NULL + size);
  return size;
}

static void parse_let(Parser *parser) {
  Token at = parser->token;
  Term *name = parser_word(parser, "a name");
  check_new(parser, at, name, false);
  parser_expect(parser, "=");
  uintptr_t space = *name->name == '$' ? parser->scope : SPACE_CONSTANT;
  Term *term = parse_term(parser, SORT_ANY);
  if (!parser_failed(parser) && size_of(parser->module, term) > MAX_APPLICATIONS)
    parser_fail(parser, at, "'%s' stands for more than %d symbols", name->name, MAX_APPLICATIONS);
  module_define(parser->module, name, space, term);
}

static void parse_format(Parser *parser) {
  Token at = parser->token;
  unsigned format = parser_count(parser, 1, UINT16_MAX);
  if (format > LCTRS_FORMAT)
    parser_fail(parser, at, "the file has format %u, and this equivcheck reads up to %d", format,
                LCTRS_FORMAT);
}

static void parse_declaration(Parser *parser) {
  if (parser_accept(parser, "format"))
    parse_format(parser);
  else if (parser_accept(parser, "sort"))
    parse_sorts(parser);
  else if (parser_accept(parser, "subsort"))
    parse_subsorts(parser);
  else if (parser_accept(parser, "constructor"))
    parse_symbols(parser, OP_CONSTRUCTOR, SYMBOL_PLAIN);
  else if (parser_accept(parser, "function"))
    parse_symbols(parser, OP_AXIOMATIZED, SYMBOL_PLAIN);
  else if (parser_accept(parser, "uninterpreted"))
    parse_symbols(parser, OP_UNINTERPRETED, SYMBOL_PLAIN);
  else if (parser_accept(parser, "opaque"))
    parse_symbols(parser, OP_UNINTERPRETED, SYMBOL_OPAQUE);
  else if (parser_accept(parser, "placement"))
    parse_symbols(parser, OP_UNINTERPRETED, SYMBOL_PLACEMENT);
  else if (parser_accept(parser, "var"))
    parse_variables(parser);
  else if (parser_accept(parser, "let"))
    parse_let(parser);
  else
    parser_expected(parser, "a declaration");
  parser_expect(parser, ";");
}

static void read_source(Module *module, const char *file, const char *text, const Parser *includer);

/* The path of a file beside the including one, or NULL when there is none. */
static char *path_beside(const Parser *parser, const char *name) {
  if (*parser->file == '<')
    return NULL;
  int folder = *name == '/' ? 0 : (int)(lbasename(parser->file) - parser->file);
  char *path = xasprintf("%.*s%s", folder, parser->file, name);
  if (access(path, F_OK) == 0)
    return path;
  free(path);
  return NULL;
}

/* Each file is read once. Returns whether this is the first time. */
static bool first_reading(Parser *parser, Token at, const char *file) {
  char *real = lrealpath(file);
  Term *key = term_id(parser->terms, real);
  unsigned depth = 0;
  for (const Parser *open = parser; open; open = open->includer, depth++) {
    char *other = lrealpath(open->file);
    if (strcmp(real, other) == 0)
      parser_fail(parser, at, "'%s' includes itself", file);
    free(other);
  }
  free(real);
  if (depth > MAX_INCLUDE_DEPTH)
    parser_fail(parser, at, "includes are nested more than %d deep", MAX_INCLUDE_DEPTH);
  bool first = !module_find(parser->module, key, SPACE_FILE);
  module_define(parser->module, key, SPACE_FILE, key);
  return first && !parser_failed(parser);
}

static void include(Parser *parser, Token at, const char *name) {
  char *path = path_beside(parser, name);
  const char *cause = "there is no such file";
  char *text = path ? source_read(path, &cause) : NULL;
  for (const LibraryFile *file = parser->module->library; !path && file && file->name; file++)
    if (strcmp(file->name, name) == 0) {
      path = xasprintf("<%s>", name);
      text = xstrdup(file->text);
    }
  if (!text) {
    parser_fail(parser, at, "cannot include '%s': %s", name, cause);
  } else if (first_reading(parser, at, path)) {
    fputs("section {\n", parser->module->flattened);
    read_source(parser->module, path, text, parser);
    fputs("\n}\n", parser->module->flattened);
  }
  free(path);
  free(text);
}

static void copy_up_to(Parser *parser, Token at) {
  if (!parser_failed(parser))
    fwrite(parser->copied, 1, (size_t)(at.start - parser->copied), parser->module->flattened);
}

static void parse_include(Parser *parser, Token keyword) {
  copy_up_to(parser, keyword);
  Token at = parser->token;
  const char *name = parser_id(parser)->name;
  parser->copied = parser->token.start + parser->token.length;
  if (parser_at(parser, ";"))
    include(parser, at, name);
  parser_expect(parser, ";");
}

static void parse_query(Parser *parser, Token keyword, void (*parse)(Parser *)) {
  copy_up_to(parser, keyword);
  parse(parser);
  parser->copied = parser->token.start;
}

static void parse_statement(Parser *parser);

static void parse_section(Parser *parser) {
  uintptr_t outer = parser->scope;
  parser->scope = SPACE_SCOPES + parser->module->scopes++;
  if (++parser->depth > MAX_INCLUDE_DEPTH)
    parser_fail(parser, parser->token, "sections are nested more than %d deep", MAX_INCLUDE_DEPTH);
  parser_expect(parser, "{");
  while (parser_in_block(parser))
    parse_statement(parser);
  parser->depth--;
  parser->scope = outer;
}

static void parse_statement(Parser *parser) {
  Token keyword = parser->token;
  if (parser_accept(parser, "include"))
    parse_include(parser, keyword);
  else if (parser_accept(parser, "section"))
    parse_section(parser);
  else if (parser_accept(parser, "axiom"))
    parse_axiom(parser);
  else if (parser_accept(parser, "semantics"))
    parse_semantics(parser);
  else if (parser_accept(parser, "notation"))
    parse_notation(parser);
  else if (parser_accept(parser, "prove"))
    parse_query(parser, keyword, parse_prove);
  else if (parser_accept(parser, "run"))
    parse_query(parser, keyword, parse_run);
  else
    parse_declaration(parser);
}

static void read_source(Module *module, const char *file, const char *text,
                        const Parser *includer) {
  Parser parser;
  parser_start(&parser, module, file, text);
  parser.includer = includer;
  while (parser.token.kind != TOKEN_END && !module->error)
    parse_statement(&parser);
  fputs(parser.copied, module->flattened);
}

bool module_read_text(Module *module, const char *name, const char *text) {
  read_source(module, name, text, NULL);
  return !module->error;
}

bool module_read_file(Module *module, const char *path) {
  const char *cause = NULL;
  char *text = source_read(path, &cause);
  if (text)
    read_source(module, path, text, NULL);
  else
    module->error = xasprintf("%s: error: %s", path, cause);
  free(text);
  return !module->error;
}

Term *module_read_term(Module *module, const char *name, const char *text) {
  free(module->error);
  module->error = NULL;
  Parser parser;
  parser_start(&parser, module, name, text);
  parser.is_closed = module->terms->arena != &module->terms->permanent;
  Term *term = parse_term(&parser, SORT_ANY);
  if (parser.token.kind != TOKEN_END)
    parser_expected(&parser, "the end of the term");
  return module->error ? NULL : term;
}
