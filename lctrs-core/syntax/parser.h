/* What the parts of the parser share. After the first error every token is TOKEN_END, so parsing
   winds down by itself, and expressions are the error term. */
#ifndef LCTRS_PARSER_H
#define LCTRS_PARSER_H

#include "lctrs-core/syntax/module.h"
#include "limits/limits.h"

typedef enum { TOKEN_END, TOKEN_WORD, TOKEN_NUMBER, TOKEN_ID, TOKEN_PUNCTUATION } TokenKind;

typedef struct {
  TokenKind kind;
  const char *start;
  size_t length;
} Token;

/* The variables of the rule being read. */
typedef struct {
  Term *variables[MAX_RULE_VARIABLES];
  bool bound[MAX_RULE_VARIABLES];
  Token first_use[MAX_RULE_VARIABLES];
  unsigned count;
} Slots;

typedef struct Parser {
  Module *module;
  Terms *terms;
  const char *file, *text;
  const char *copied; /* The text before this is in module->flattened. */
  const struct Parser *includer;
  Token token;
  unsigned depth, applications;
  uintptr_t scope; /* The name space of this file's variables. */
  bool in_angles;  /* Here '>' closes a configuration. */
  bool in_pattern;
  bool is_closed; /* Nothing more can be declared, so equal texts are equal terms. */
  Slots *slots;   /* NULL outside rules, where expressions are evaluated at once. */
} Parser;

enum {
  SPACE_SORT = 1,
  SPACE_SYMBOL,
  SPACE_CONSTANT,
  SPACE_SEMANTICS,
  SPACE_FILE,
  SPACE_NOTATION,
  SPACE_KEYWORD,
  SPACE_SIZE,
  SPACE_SCOPES
};

/* lexer.c */

void parser_start(Parser *parser, Module *module, const char *file, const char *text);
void parser_advance(Parser *parser);
void parser_fail(Parser *parser, Token at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void parser_expected(Parser *parser, const char *what);
unsigned parser_line(const Parser *parser, Token at, unsigned *column);
bool parser_at(const Parser *parser, const char *text);
bool parser_accept(Parser *parser, const char *text);
void parser_expect(Parser *parser, const char *text);
/* Whether a block goes on. Consumes its closing brace otherwise. */
bool parser_in_block(Parser *parser);
/* These consume a token and give its value as an identifier or a number. */
Term *parser_word(Parser *parser, const char *what);
Term *parser_id(Parser *parser);
Term *parser_number(Parser *parser);
unsigned parser_count(Parser *parser, unsigned least, unsigned most);

static inline bool parser_failed(const Parser *parser) {
  return parser->module->error != NULL;
}

static inline void *module_find(Module *module, const Term *name, uintptr_t space) {
  return table_get(&module->names, name, (const char *)NULL + space);
}

static inline void module_define(Module *module, const Term *name, uintptr_t space,
                                 const void *value) {
  table_put(&module->names, name, (const char *)NULL + space, value);
}

/* expression.c */

Expr parse_expression(Parser *parser);
/* An expression that must have the given sort. */
Expr parse_sorted(Parser *parser, const Sort *sort);
/* Outside rules: an expression of a builtin sort, or of any. */
Term *parse_term(Parser *parser, SortKind kind);
/* The name under which the configuration constructor of this arity is declared. */
Term *parser_configuration_name(Terms *terms, unsigned arity);

/* rules.c, after the keyword */

void parse_axiom(Parser *parser);
void parse_semantics(Parser *parser);

/* notation.c */

void parse_notation(Parser *parser);
/* After the name of a notation, which stands at `at`. */
Term *parse_quotation(Parser *parser, Token at, const Term *name);

/* queries.c, after the keyword */

void parse_prove(Parser *parser);
void parse_run(Parser *parser);

/* declarations.c */

const Sort *parse_sort(Parser *parser, unsigned *width);

#endif
