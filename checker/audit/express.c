/* Terms as SMT-LIB expressions. Identifiers are numbered. Terms of the sorts that are not builtin
   are trees of one datatype, Data, whose leaves are builtin values. */
#include "checker/audit/writer.h"

static const Text on_bits[OP_COUNT] = {
    [OP_ADD] = "bvadd",      [OP_MULTIPLY] = "bvmul", [OP_UDIV] = "bvudiv",
    [OP_UREM] = "bvurem",    [OP_SDIV] = "bvsdiv",    [OP_SREM] = "bvsrem",
    [OP_BITS_AND] = "bvand", [OP_BITS_OR] = "bvor",   [OP_BITS_XOR] = "bvxor",
    [OP_BITS_NOT] = "bvnot", [OP_SHL] = "bvshl",      [OP_LSHR] = "bvlshr",
    [OP_ASHR] = "bvashr",    [OP_CONCAT] = "concat",  [OP_ULT] = "bvult",
    [OP_ULE] = "bvule",      [OP_SLT] = "bvslt",      [OP_SLE] = "bvsle",
    [OP_VALUE] = "bv2nat"};

static const Text on_others[OP_COUNT] = {
    [OP_NOT] = "not",    [OP_AND] = "and",     [OP_OR] = "or",         [OP_IMPLIES] = "=>",
    [OP_ADD] = "+",      [OP_SUBTRACT] = "-",  [OP_NEGATE] = "-",      [OP_MULTIPLY] = "*",
    [OP_DIVIDE] = "div", [OP_MODULO] = "mod",  [OP_LESS] = "<",        [OP_AT_MOST] = "<=",
    [OP_GREATER] = ">",  [OP_AT_LEAST] = ">=", [OP_LOOKUP] = "select", [OP_UPDATE] = "store"};

static Text sort_text(Writer *writer, const Sort *sort, unsigned width) {
  writer->needs_all_theories |=
      sort->kind != SORT_BOOL && sort->kind != SORT_BITS && sort->kind != SORT_MEMORY;
  switch (sort->kind) {
  case SORT_BOOL:
    return "Bool";
  case SORT_INT:
  case SORT_ID:
    return "Int";
  case SORT_BITS:
    writer->is_refused |= width == 0;
    return writer_format(writer, "(_ BitVec %u)", width);
  case SORT_MEMORY:
    writer->has_memory = true;
    return "Memory";
  case SORT_ARRAY:
    return writer_format(writer, "(Array Int %s)", sort_text(writer, sort->element, 0));
  default:
    writer->has_data = true;
    return "Data";
  }
}

Text express_sort(Writer *writer, const Term *term) {
  return sort_text(writer, term->sort, term->width);
}

static unsigned number_of(Writer *writer, const void *thing, uint64_t variant) {
  const void *second = (const char *)NULL + variant;
  uintptr_t number = (uintptr_t)table_get(&writer->numbers, thing, second);
  if (!number) {
    number = writer->numbers.count + 1;
    table_put(&writer->numbers, thing, second, (const char *)NULL + number);
  }
  return (unsigned)number;
}

static Text literal(Writer *writer, const Term *term) {
  if (term->op == OP_BOOL)
    return term->value ? "true" : "false";
  writer->needs_all_theories |= !term->width;
  if (term->op == OP_ID)
    return writer_format(writer, "%u", number_of(writer, term, 0));
  mpz_t value;
  mpz_init(value);
  term_get_number(term, false, value);
  bool is_negative = mpz_sgn(value) < 0;
  Text digits = writer_digits(writer, value);
  mpz_clear(value);
  if (term->width)
    return writer_format(writer, "(_ bv%s %u)", digits, term->width);
  return is_negative ? writer_format(writer, "(- %s)", digits) : digits;
}

Text express_boxed(Writer *writer, const Term *term) {
  Text value = express_term(writer, term);
  if (!sort_is_builtin(term->sort))
    return value;
  writer->has_data = writer->needs_all_theories = true;
  writer->boxes_memory |= term->sort->kind == SORT_MEMORY;
  Text sort = express_sort(writer, term);
  unsigned index = 0;
  while (index < writer->boxed_sorts.count && strcmp(writer->boxed_sorts.items[index], sort) != 0)
    index++;
  if (index == writer->boxed_sorts.count)
    VECTOR_PUSH(writer->boxed_sorts, sort);
  return writer_format(writer, "(leaf%u %u %s)", index, number_of(writer, term->sort, 0), value);
}

/* A map is a tree whose shape depends on its keys alone. */
static Text constructed(Writer *writer, const Term *term) {
  Text tree = writer_format(writer, "(symbol %u)",
                            number_of(writer, term->symbol, term->op == OP_MAP ? term->value : 0));
  for (unsigned i = 0; i < term->arity; i++)
    tree = writer_format(writer, "(applied %s %s)", tree, express_boxed(writer, term->args[i]));
  return tree;
}

Text express_equal(Writer *writer, const Term *a, const Term *b) {
  if (sort_is_builtin(a->sort) && term_same_sort(a, b))
    return a->sort->kind == SORT_MEMORY
               ? bytewise_equal(writer, a, b)
               : writer_format(writer, "(= %s %s)", express_term(writer, a),
                               express_term(writer, b));
  writer->compares_data = true;
  return writer_format(writer, "(= %s %s)", express_boxed(writer, a), express_boxed(writer, b));
}

static TextVector operands_of(Writer *writer, const Term *term) {
  TextVector operands = {0};
  for (unsigned i = 0; i < term->arity; i++)
    VECTOR_PUSH(operands, express_term(writer, term->args[i]));
  return operands;
}

static Text applied(Writer *writer, Text head, const Term *term) {
  TextVector operands = operands_of(writer, term);
  Text text = writer_apply(writer, head, &operands, term->op == OP_AND);
  VECTOR_FREE(operands);
  return text;
}

/* SMT-LIB tells two memories apart that only were built differently. So a function of memories or
   of Data is exact only if it is applied once. */
Text express_arbitrary(Writer *writer, const Term *term) {
  Text signature = "";
  bool takes_values = true;
  for (unsigned i = 0; i < term->arity; i++) {
    const Sort *sort = term->args[i]->sort;
    signature =
        writer_format(writer, i ? "%s %s" : "%s%s", signature, express_sort(writer, term->args[i]));
    takes_values &= sort_is_builtin(sort) && sort->kind != SORT_MEMORY;
  }
  signature = writer_format(writer, "(%s) %s", signature, express_sort(writer, term));
  Text name = NULL;
  VECTOR_EACH (function, writer->functions)
    if (function->symbol == term->symbol && strcmp(function->signature, signature) == 0)
      name = function->name;
  writer->is_inexact |= name && !takes_values && term->op == OP_UNINTERPRETED;
  if (!name) {
    name = writer_name(writer, "f");
    writer->needs_functions = true;
    writer_line(writer, "(declare-fun %s %s)", name, signature);
    VECTOR_PUSH(writer->functions, {term->symbol, signature, name});
  }
  return applied(writer, name, term);
}

/* The exact result, in enough bits, is the extension of the one that wraps. */
static Text fits(Writer *writer, const Term *term) {
  Text head = term->op == OP_SUM_FITS          ? "bvadd"
              : term->op == OP_DIFFERENCE_FITS ? "bvsub"
                                               : "bvmul";
  unsigned more = term->op == OP_PRODUCT_FITS ? term->args[0]->width : 1;
  Text extend = writer_format(writer, "(_ sign_extend %u)", more);
  Text a = express_term(writer, term->args[0]);
  Text b = express_term(writer, term->args[1]);
  return writer_format(writer, "(= (%s (%s %s) (%s %s)) (%s (%s %s %s)))", head, extend, a, extend,
                       b, extend, head, a, b);
}

static Text resized(Writer *writer, const Term *term) {
  Text operand = express_term(writer, term->args[0]);
  unsigned from = term->args[0]->width;
  unsigned low = term->op == OP_EXTRACT ? (unsigned)term->args[1]->value : 0;
  unsigned width = (unsigned)term->args[term->arity - 1]->value;
  if (width <= from)
    return writer_format(writer, "((_ extract %u %u) %s)", low + width - 1, low, operand);
  return writer_format(writer, "((_ %s_extend %u) %s)", term->op == OP_SEXT ? "sign" : "zero",
                       width - from, operand);
}

static Text choice(Writer *writer, const Term *term) {
  Text (*branch)(Writer *, const Term *) =
      sort_is_builtin(term->sort) ? express_term : express_boxed;
  return writer_format(writer, "(ite %s %s %s)", express_term(writer, term->args[0]),
                       branch(writer, term->args[1]), branch(writer, term->args[2]));
}

/* cvc5 collects like terms across a product with -1, but not across bvsub or bvneg. */
static Text negated(Writer *writer, Text word, unsigned width) {
  return writer_format(writer, "(bvmul (bvnot (_ bv0 %u)) %s)", width, word);
}

Text express_difference(Writer *writer, Text a, Text b, unsigned width) {
  return writer_format(writer, "(bvadd %s %s)", a, negated(writer, b, width));
}

static Text operation(Writer *writer, const Term *term) {
  switch (term->op) {
  case OP_CONSTRUCTOR:
  case OP_MAP:
  case OP_ENTRY:
    return constructed(writer, term);
  case OP_ITE:
    return choice(writer, term);
  case OP_EQUAL:
    return express_equal(writer, term->args[0], term->args[1]);
  case OP_DISTINCT:
    return writer_format(writer, "(not %s)", express_equal(writer, term->args[0], term->args[1]));
  case OP_EXTRACT:
  case OP_ZEXT:
  case OP_SEXT:
    return resized(writer, term);
  case OP_SUM_FITS:
  case OP_DIFFERENCE_FITS:
  case OP_PRODUCT_FITS:
    return fits(writer, term);
  case OP_BITS:
    return writer_format(writer, "((_ int2bv %u) %s)", (unsigned)term->args[0]->value,
                         express_term(writer, term->args[1]));
  case OP_WIDTH:
    return writer_format(writer, "%u", term->args[0]->width);
  case OP_FLOAT:
    return ieee_express(writer, term);
  case OP_LOAD:
  case OP_READ:
  case OP_TYPED:
  case OP_AGREE:
  case OP_LAXER:
    return bytewise_observe(writer, term);
  default:
    break;
  }
  if (term->op == OP_AND && term->arity == 0)
    return "true";
  if (term->op == OP_NEGATE && term->width)
    return negated(writer, express_term(writer, term->args[0]), term->width);
  if (term->op == OP_SUBTRACT && term->width)
    return express_difference(writer, express_term(writer, term->args[0]),
                              express_term(writer, term->args[1]), term->width);
  Text head = (term->args[0]->width ? on_bits : on_others)[term->op];
  writer->is_inexact |= term->op == OP_AXIOMATIZED;
  return head ? applied(writer, head, term) : express_arbitrary(writer, term);
}

Text express_term(Writer *writer, const Term *term) {
  Text text = table_get(&writer->values, term, NULL);
  if (text)
    return text;
  if (term_is_literal(term) && generalization_is_open(writer->general, term)) {
    text = literal(writer, term);
  } else if (!writer_spend(writer, 1)) {
    return "";
  } else if (term->op == OP_VARIABLE || !generalization_is_open(writer->general, term) ||
             (term->arity == 0 && (term->op == OP_UNINTERPRETED || term->op == OP_AXIOMATIZED))) {
    /* Data has more values than any one sort. */
    writer->is_inexact |= !sort_is_builtin(term->sort) || term->op == OP_AXIOMATIZED;
    text = writer_declare(writer, "x", express_sort(writer, term));
  } else if (term->symbol->places && !writer->general->is_whole) {
    text = writer_declare(writer, "object", express_sort(writer, term));
    bytewise_place(writer, term, text);
  } else {
    text = writer_define(writer, express_sort(writer, term), operation(writer, term));
    bytewise_place(writer, term, text);
  }
  table_put(&writer->values, term, NULL, text);
  return text;
}
