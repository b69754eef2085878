/* The table of builtin operations, the check of their arguments, and dispatch. */
#include "lctrs-core/theory/memory.h"

#include <string.h>

static const Builtin builtins[OP_COUNT] = {
    [OP_NOT] = {"!", "b:b"},
    [OP_AND] = {"&&", "bb:b"},
    [OP_OR] = {"||", "bb:b"},
    [OP_IMPLIES] = {"==>", "bb:b"},
    [OP_ITE] = {"if", "baa:a"},
    [OP_EQUAL] = {"==", "aa:b"},
    [OP_DISTINCT] = {"!=", "aa:b"},
    [OP_ADD] = {"+", "nn:n"},
    [OP_SUBTRACT] = {"-", "nn:n"},
    [OP_NEGATE] = {"-", "n:n"},
    [OP_MULTIPLY] = {"*", "nn:n"},
    [OP_DIVIDE] = {"/", "ii:i"},
    [OP_MODULO] = {"%", "ii:i"},
    [OP_LESS] = {"<", "ii:b"},
    [OP_AT_MOST] = {"<=", "ii:b"},
    [OP_GREATER] = {">", "ii:b"},
    [OP_AT_LEAST] = {">=", "ii:b"},
    [OP_BITS_AND] = {"&", "ww:w"},
    [OP_BITS_OR] = {"|", "ww:w"},
    [OP_BITS_XOR] = {"^", "ww:w"},
    [OP_BITS_NOT] = {"~", "w:w"},
    [OP_UDIV] = {"udiv", "ww:w"},
    [OP_UREM] = {"urem", "ww:w"},
    [OP_SDIV] = {"sdiv", "ww:w"},
    [OP_SREM] = {"srem", "ww:w"},
    [OP_SHL] = {"shl", "ww:w"},
    [OP_LSHR] = {"lshr", "ww:w"},
    [OP_ASHR] = {"ashr", "ww:w"},
    [OP_CONCAT] = {"concat", "vv:v"},
    [OP_EXTRACT] = {"extract", "vkk:v"},
    [OP_ZEXT] = {"zext", "vk:v"},
    [OP_SEXT] = {"sext", "vk:v"},
    [OP_ULT] = {"ult", "ww:b"},
    [OP_ULE] = {"ule", "ww:b"},
    [OP_SLT] = {"slt", "ww:b"},
    [OP_SLE] = {"sle", "ww:b"},
    [OP_SUM_FITS] = {"sum_fits", "ww:b"},
    [OP_DIFFERENCE_FITS] = {"difference_fits", "ww:b"},
    [OP_PRODUCT_FITS] = {"product_fits", "ww:b"},
    [OP_FLOAT] = {"ieee", "akvv:v"},
    [OP_BITS] = {"bits", "kk:v"},
    [OP_WIDTH] = {"width", "v:i"},
    [OP_VALUE] = {"number", "v:i"},
    [OP_LOOKUP] = {"lookup", "ca:a"},
    [OP_UPDATE] = {"update", "caa:c"},
    [OP_BLANK] = {"blank", "v:m"},
    [OP_TABLE] = {"table", "v:m"},
    [OP_WRITE] = {"write", "mpvk:m"},
    [OP_SPLICE] = {"splice", "mppkmp:m"},
    [OP_OVERLAY] = {"overlay", "mmk:m"},
    [OP_LOAD] = {"peek", "mpk:v"},
    [OP_READ] = {"read", "mpkk:v"},
    [OP_TYPED] = {"typed", "mppk:b"},
    [OP_AGREE] = {"agree", "mmp:b"},
    [OP_LAXER] = {"laxer", "mm:b"},
};

enum { MAX_OPERANDS = MAX_FLAT + 1 };

const Builtin *theory_builtin(Op op) {
  return builtins[op].name ? &builtins[op] : NULL;
}

Term *theory_node(Terms *terms, Op op, SortKind sort, unsigned width, unsigned count,
                  Term *const *args) {
  return term_node(terms, &terms->builtins[op], terms_sort(terms, sort), width, count, args);
}

static int by_hash(const void *one, const void *other) {
  const Term *a = *(Term *const *)one;
  const Term *b = *(Term *const *)other;
  return (a->hash > b->hash) - (a->hash < b->hash);
}

void theory_sort(unsigned count, Term **args) {
  if (count > 2) {
    qsort(args, count, sizeof(Term *), by_hash);
  } else if (count == 2 && args[0]->hash > args[1]->hash) {
    Term *first = args[0];
    args[0] = args[1];
    args[1] = first;
  }
}

static bool is_int_literal(const Term *term) {
  return term->op == OP_NUMBER && term->width == 0;
}

static Term *to_bits(Terms *terms, Term *number, unsigned width) {
  return REWRITE(terms, "bits-constant", REDEX(OP_BITS, term_int(terms, width), number),
                 constant_extract(terms, number, 0, width, true));
}

static inline Term *coerce(Terms *terms, Term *term, unsigned width) {
  return width && is_int_literal(term) ? to_bits(terms, term, width) : term;
}

static bool has_type(const Term *term, char type, unsigned width) {
  SortKind kind = term->sort->kind;
  switch (type) {
  case 'b':
    return kind == SORT_BOOL;
  case 'i':
    return kind == SORT_INT;
  case 'k':
    return is_int_literal(term);
  case 'v':
    return term->width != 0;
  case 'w':
    return width != 0 && term->width == width;
  case 'n':
    return width ? term->width == width : kind == SORT_INT;
  case 'p':
    return term->width == 64;
  case 'm':
    return kind == SORT_MEMORY;
  case 'c':
    return term->op == OP_MAP || kind == SORT_ARRAY;
  default:
    return true;
  }
}

static bool is_between(const Term *number, uint64_t least, uint64_t most) {
  return term_is_small(number) && number->value >= least && number->value <= most;
}

/* The conditions on literal arguments and on widths that the shapes cannot state. */
static bool in_range(Op op, Term *const *args) {
  switch (op) {
  case OP_CONCAT:
    return args[0]->width + args[1]->width <= MAX_WIDTH;
  case OP_EXTRACT:
    return is_between(args[1], 0, args[0]->width) &&
           is_between(args[2], 1, args[0]->width - args[1]->value);
  case OP_ZEXT:
  case OP_SEXT:
    return is_between(args[1], 1, MAX_WIDTH);
  case OP_BITS:
    return is_between(args[0], 1, MAX_WIDTH);
  case OP_FLOAT:
    return args[0]->op == OP_ID && is_between(args[1], 1, MAX_WIDTH) &&
           args[2]->width == args[3]->width;
  case OP_VALUE:
    return args[0]->op == OP_NUMBER;
  case OP_BLANK:
    return args[0]->width == 8;
  case OP_TABLE:
    return args[0]->op == OP_NUMBER && args[0]->width % 8 == 0;
  case OP_WRITE:
    return args[MEMORY_VALUE]->width % 8 == 0;
  case OP_LOAD:
    return is_between(args[2], 1, MAX_WIDTH / 8);
  case OP_READ:
    return is_between(args[2], 1, MAX_WIDTH / 8) && is_between(args[3], 0, MAX_WIDTH);
  case OP_TYPED:
    return is_between(args[3], 0, MAX_WIDTH);
  case OP_EQUAL:
  case OP_DISTINCT:
    return !args[0]->width || !args[1]->width || args[0]->width == args[1]->width;
  case OP_ITE:
    return !args[1]->width || !args[2]->width || args[1]->width == args[2]->width;
  case OP_LOOKUP:
  case OP_UPDATE:
    if (args[0]->op == OP_MAP)
      return term_is_literal(args[1]);
    return args[1]->sort == args[0]->sort->key &&
           (op == OP_LOOKUP || args[2]->sort == args[0]->sort->element);
  default:
    return true;
  }
}

static Term *lookup(Terms *terms, Term *container, Term *key) {
  if (container->op != OP_MAP)
    return array_lookup(terms, container, key);
  Term *value = map_find(container, key);
  return value ? value
               : terms_fail(terms, "a map has no key %s", key->op == OP_ID ? key->name : "wanted");
}

static Term *to_int(Terms *terms, const Term *bits) {
  mpz_t value;
  mpz_init(value);
  term_get_number(bits, false, value);
  Term *number = term_large_number(terms, 0, value);
  mpz_clear(value);
  return number;
}

static Term *dispatch_memory(Terms *terms, Op op, Term *const *args) {
  switch (op) {
  case OP_WRITE:
    return memory_write(terms, args[0], args[1], args[2], args[3]);
  case OP_SPLICE:
    return memory_splice(terms, args);
  case OP_OVERLAY:
    return memory_overlay(terms, args[0], args[1], args[2]);
  case OP_LOAD:
    return memory_load(terms, args[0], args[1], args[2]->value);
  case OP_READ:
    return memory_read(terms, args[0], args[1], args[2]->value, args[3]);
  case OP_TYPED:
    return memory_typed(terms, args[0], args[1], args[2], args[3]);
  case OP_LAXER:
    return memory_laxer(terms, args[0], args[1]);
  case OP_AGREE:
    return args[0] == args[1] ? REWRITE(terms, "agree-same", REDEX_OF(op, 3, args), terms->yes)
                              : theory_node(terms, op, SORT_BOOL, 0, 3, args);
  default:
    return theory_node(terms, op, SORT_MEMORY, 0, 1, args);
  }
}

static Term *dispatch(Terms *terms, Op op, unsigned count, Term *const *args) {
  Term *a = args[0];
  Term *b = args[count > 1];
  switch (op) {
  case OP_NOT:
    return logic_not(terms, a);
  case OP_AND:
    return logic_all(terms, count, args);
  case OP_OR:
    return logic_or(terms, a, b);
  case OP_IMPLIES:
    return logic_implies(terms, a, b);
  case OP_ITE:
    return logic_ite(terms, a, b, args[2]);
  case OP_EQUAL:
    return logic_equal(terms, a, b);
  case OP_DISTINCT:
    return REWRITE(terms, "distinct-definition", REDEX(op, a, b),
                   logic_not(terms, logic_equal(terms, a, b)));
  case OP_ADD:
    return linear_sum(terms, count, args);
  case OP_SUBTRACT:
    return linear_subtract(terms, a, b);
  case OP_NEGATE:
    return linear_negate(terms, a);
  case OP_MULTIPLY:
    return linear_multiply(terms, a, b);
  case OP_DIVIDE:
  case OP_MODULO:
  case OP_UDIV:
  case OP_UREM:
  case OP_SDIV:
  case OP_SREM:
    return bitwise_divide(terms, op, a, b);
  case OP_LESS:
  case OP_ULT:
  case OP_SLT:
    return compare_less(terms, op, a, b);
  case OP_GREATER:
    return REWRITE(terms, "greater-definition", REDEX(op, a, b),
                   compare_less(terms, OP_LESS, b, a));
  case OP_AT_MOST:
    return compare_at_most(terms, OP_LESS, a, b);
  case OP_AT_LEAST:
    return REWRITE(terms, "at-least-definition", REDEX(op, a, b),
                   compare_at_most(terms, OP_LESS, b, a));
  case OP_ULE:
    return compare_at_most(terms, OP_ULT, a, b);
  case OP_SLE:
    return compare_at_most(terms, OP_SLT, a, b);
  case OP_SUM_FITS:
  case OP_DIFFERENCE_FITS:
  case OP_PRODUCT_FITS:
    return compare_fits(terms, op, a, b);
  case OP_BITS_AND:
  case OP_BITS_OR:
  case OP_BITS_XOR:
    return bitwise_apply(terms, op, count, args);
  case OP_BITS_NOT:
    return bitwise_not(terms, a);
  case OP_SHL:
  case OP_LSHR:
  case OP_ASHR:
    return bitwise_shift(terms, op, a, b);
  case OP_CONCAT:
    return bits_concat(terms, a, b);
  case OP_EXTRACT:
    return bits_extract(terms, a, b->value, args[2]->value);
  case OP_ZEXT:
    return bits_zext(terms, a, b->value);
  case OP_SEXT:
    return bits_sext(terms, a, b->value);
  case OP_BITS:
    return coerce(terms, b, a->value);
  case OP_FLOAT:
    return floats_apply(terms, a, b->value, args[2], args[3]);
  case OP_WIDTH:
    return REWRITE(terms, "width-constant", REDEX(op, a), term_int(terms, a->width));
  case OP_VALUE:
    return REWRITE(terms, "number-constant", REDEX(op, a), to_int(terms, a));
  case OP_LOOKUP:
    return lookup(terms, a, b);
  case OP_UPDATE:
    return (a->op == OP_MAP ? map_update : array_update)(terms, a, b, args[2]);
  default:
    return dispatch_memory(terms, op, args);
  }
}

Term *theory_apply(Terms *terms, Op op, unsigned count, Term *const *args) {
  const Builtin *builtin = &builtins[op];
  if (count == 0 || count > MAX_OPERANDS)
    return terms_fail(terms, "wrong number of arguments to '%s'", builtin->name);
  bool compares = op == OP_EQUAL || op == OP_DISTINCT || op == OP_ITE;
  unsigned width = 0;
  for (unsigned i = 0; i < count; i++) {
    if (args[i]->op == OP_ERROR)
      return args[i];
    if (!width)
      width = args[i]->width;
  }
  Term *checked[MAX_OPERANDS] = {0};
  const char *type = builtin->shape;
  for (unsigned i = 0; i < count; i++) {
    if (*type == 'p')
      checked[i] = coerce(terms, args[i], 64);
    else if (*type == 'w' || *type == 'n' || compares)
      checked[i] = coerce(terms, args[i], width);
    else
      checked[i] = args[i];
    if (!has_type(checked[i], *type, width))
      return terms_fail(terms, "argument %u of '%s' has the wrong sort or width%s", i + 1,
                        builtin->name, *type == 'k' ? ", or is not a literal" : "");
    if (type[1] != ':')
      type++;
  }
  if (!in_range(op, checked))
    return terms_fail(terms, "the arguments of '%s' are out of range or differ in width",
                      builtin->name);
  return dispatch(terms, op, count, checked);
}

Term *theory_uninterpreted(Terms *terms, const Symbol *symbol, Term *const *args) {
  unsigned width = symbol->width;
  if (symbol->sort->kind == SORT_BITS && !width) {
    if (!is_between(args[0], 1, MAX_WIDTH))
      return terms_fail(terms, "the first argument of '%s' is not a width", symbol->name);
    width = args[0]->value;
  }
  return term_node(terms, symbol, symbol->sort, width, symbol->arity, args);
}
