#include "lctrs-core/syntax/parser.h"

#include <libiberty/safe-ctype.h>
#include <stdarg.h>
#include <string.h>

enum { MAX_DIGITS = MAX_WIDTH / 3 };

void parser_start(Parser *parser, Module *module, const char *file, const char *text) {
  *parser = (Parser){.module = module,
                     .terms = module->terms,
                     .file = file,
                     .text = text,
                     .copied = text,
                     .token = {.start = text},
                     .scope = SPACE_SCOPES + module->scopes++};
  parser_advance(parser);
}

unsigned parser_line(const Parser *parser, Token at, unsigned *column) {
  unsigned line = 1;
  *column = 1;
  for (const char *next = parser->text; next < at.start; next++)
    if (*next == '\n' || (*next == '\r' && next[1] != '\n')) {
      line++;
      *column = 1;
    } else if ((*next & 0xc0) != 0x80) {
      ++*column;
    }
  return line;
}

void parser_fail(Parser *parser, Token at, const char *format, ...) {
  if (!parser_failed(parser)) {
    va_list args;
    va_start(args, format);
    char *cause = xvasprintf(format, args);
    va_end(args);
    unsigned column = 0;
    unsigned line = parser_line(parser, at, &column);
    parser->module->error = xasprintf("%s:%u:%u: error: %s", parser->file, line, column, cause);
    free(cause);
  }
  parser->token.kind = TOKEN_END;
  parser->token.length = 0;
}

void parser_expected(Parser *parser, const char *what) {
  Token token = parser->token;
  if (token.kind == TOKEN_END)
    parser_fail(parser, token, "expected %s at the end of the file", what);
  else
    parser_fail(parser, token, "expected %s before '%.*s'", what,
                token.length > 40 ? 40 : (int)token.length, token.start);
}

static bool is_word_character(char c) {
  return ISALNUM(c) || c == '_' || c == '$' || (c & 0x80);
}

static const char *skip_space(const char *next) {
  for (;;) {
    while (ISSPACE(*next))
      next++;
    if (next[0] != '/' || next[1] != '/')
      return next;
    next += strcspn(next, "\r\n");
  }
}

static size_t punctuation_length(const char *start) {
  if (strchr("()[]{},;", *start))
    return 1;
  static const char *const long_forms[] = {
      "==>", "|->", "~>", "=>", "==", "!=", "<=", ">=", "&&", "||"};
  for (size_t i = 0; i < ARRAY_SIZE(long_forms); i++)
    if (strncmp(start, long_forms[i], strlen(long_forms[i])) == 0)
      return strlen(long_forms[i]);
  return strchr("<>=+-*/%&|^~!:?.`", *start) != NULL;
}

void parser_advance(Parser *parser) {
  Token *token = &parser->token;
  const char *start = skip_space(token->start + token->length);
  const char *end = start + 1;
  *token = (Token){.kind = TOKEN_END, .start = start};
  if (!*start || parser_failed(parser))
    return;
  if (*start == '"') {
    while (*end && *end != '"' && *end != '\n')
      end += *end == '\\' && end[1] ? 2 : 1;
    if (*end++ != '"') {
      parser_fail(parser, *token, "the string is not closed on its line");
      return;
    }
    token->kind = TOKEN_ID;
  } else if (*start == '\'' || is_word_character(*start)) {
    token->kind = *start == '\'' ? TOKEN_ID : ISDIGIT(*start) ? TOKEN_NUMBER : TOKEN_WORD;
    while (is_word_character(*end) || (*end == '#' && token->kind == TOKEN_NUMBER))
      end++;
  } else {
    end = start + punctuation_length(start);
    if (end == start) {
      parser_fail(parser, *token, ISPRINT(*start) ? "stray '%c'" : "stray byte %d", *start);
      return;
    }
    token->kind = TOKEN_PUNCTUATION;
  }
  token->length = (size_t)(end - start);
}

bool parser_at(const Parser *parser, const char *text) {
  const Token *token = &parser->token;
  return token->length && *token->start == *text &&
         strncmp(token->start, text, token->length) == 0 && !text[token->length];
}

bool parser_accept(Parser *parser, const char *text) {
  bool found = parser_at(parser, text);
  if (found)
    parser_advance(parser);
  return found;
}

void parser_expect(Parser *parser, const char *text) {
  if (parser_accept(parser, text))
    return;
  char quoted[32];
  snprintf(quoted, sizeof quoted, "'%s'", text);
  parser_expected(parser, quoted);
}

bool parser_in_block(Parser *parser) {
  if (parser->token.kind != TOKEN_END && !parser_at(parser, "}"))
    return true;
  parser_expect(parser, "}");
  return false;
}

Term *parser_word(Parser *parser, const char *what) {
  if (parser->token.kind != TOKEN_WORD)
    parser_expected(parser, what);
  Term *word = term_id_of_length(parser->terms, parser->token.start, parser->token.length);
  parser_advance(parser);
  return word;
}

Term *parser_id(Parser *parser) {
  Token token = parser->token;
  if (token.kind != TOKEN_ID) {
    parser_expected(parser, "a string");
    return term_id(parser->terms, "");
  }
  parser_advance(parser);
  if (*token.start == '\'')
    return term_id_of_length(parser->terms, token.start + 1, token.length - 1);
  char *text = xmalloc(token.length);
  size_t length = 0;
  for (size_t i = 1; i + 1 < token.length; i++) {
    bool escaped = token.start[i] == '\\';
    i += escaped;
    text[length++] = (char)(escaped && token.start[i] == 'n' ? '\n' : token.start[i]);
  }
  Term *id = term_id_of_length(parser->terms, text, length);
  free(text);
  return id;
}

/* NULL unless the text is a decimal or hexadecimal number that fits its width. */
static Term *read_number(Terms *terms, char *digits) {
  unsigned long width = 0;
  char *mark = strchr(digits, '#');
  if (mark) {
    *mark = 0;
    width = strtoul(mark + 1, &mark, 10);
    if (*mark || width == 0 || width > MAX_WIDTH)
      return NULL;
  }
  bool hexadecimal = digits[0] == '0' && digits[1] == 'x';
  mpz_t value;
  bool valid =
      mpz_init_set_str(value, hexadecimal ? digits + 2 : digits, hexadecimal ? 16 : 10) == 0;
  valid = valid && mpz_sizeinbase(value, 2) <= (width ? width : MAX_WIDTH);
  Term *number = valid ? term_large_number(terms, width, value) : NULL;
  mpz_clear(value);
  return number;
}

Term *parser_number(Parser *parser) {
  Token token = parser->token;
  Term *number = NULL;
  if (token.kind == TOKEN_NUMBER && token.length <= MAX_DIGITS) {
    char *digits = xstrndup(token.start, token.length);
    number = read_number(parser->terms, digits);
    free(digits);
  }
  if (token.kind != TOKEN_NUMBER)
    parser_expected(parser, "a number");
  else if (!number)
    parser_fail(parser, token, "the number is malformed, or too large for its width");
  parser_advance(parser);
  return number ? number : term_int(parser->terms, 1);
}

unsigned parser_count(Parser *parser, unsigned least, unsigned most) {
  Token token = parser->token;
  const Term *number = parser_number(parser);
  if (term_is_small(number) && number->value >= least && number->value <= most)
    return (unsigned)number->value;
  parser_fail(parser, token, "expected a number from %u to %u", least, most);
  return least;
}
