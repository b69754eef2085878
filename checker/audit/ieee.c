/* `ieee` on binary32 and binary64, by SMT-LIB's floating point. A result is an arbitrary function
   of the operands' bits that has the right value, which leaves the bits of a NaN open. The other
   formats and the functions of <math.h> are only arbitrary. */
#include "checker/audit/writer.h"

enum { IEEE_NAME, IEEE_WIDTH, IEEE_FIRST, IEEE_SECOND };

typedef enum { IEEE_ARITHMETIC, IEEE_TEST, IEEE_CONVERT, IEEE_FROM_INTEGER, IEEE_TO_INTEGER } Kind;

typedef struct {
  Text name, head;
  Kind kind;
} Operation;

static const Operation operations[] = {{"add", "fp.add", IEEE_ARITHMETIC},
                                       {"multiply", "fp.mul", IEEE_ARITHMETIC},
                                       {"strict_multiply", "fp.mul", IEEE_ARITHMETIC},
                                       {"divide", "fp.div", IEEE_ARITHMETIC},
                                       {"strict_divide", "fp.div", IEEE_ARITHMETIC},
                                       {"less", "fp.lt", IEEE_TEST},
                                       {"at_most", "fp.leq", IEEE_TEST},
                                       {"equal", "fp.eq", IEEE_TEST},
                                       {"convert", "to_fp", IEEE_CONVERT},
                                       {"from_signed", "to_fp", IEEE_FROM_INTEGER},
                                       {"from_unsigned", "to_fp_unsigned", IEEE_FROM_INTEGER},
                                       {"to_signed", "fp.to_sbv", IEEE_TO_INTEGER},
                                       {"to_unsigned", "fp.to_ubv", IEEE_TO_INTEGER}};

static bool is_format(unsigned width) {
  return width == 32 || width == 64;
}

/* The bits of the exponent and of the significand. */
static Text format_of(unsigned width) {
  return width == 32 ? "8 24" : "11 53";
}

static bool gives_float(const Operation *operation) {
  return operation->kind != IEEE_TEST && operation->kind != IEEE_TO_INTEGER;
}

/* NULL if SMT-LIB does not have it. */
static const Operation *operation_of(const Term *term) {
  unsigned from = term->args[IEEE_FIRST]->width;
  for (const Operation *known = operations; known < operations + ARRAY_SIZE(operations); known++)
    if (strcmp(known->name, term->args[IEEE_NAME]->name) == 0 &&
        (known->kind == IEEE_FROM_INTEGER || is_format(from)) &&
        (!gives_float(known) || is_format(term->width)) &&
        (known->kind != IEEE_ARITHMETIC || from == term->width))
      return known;
  return NULL;
}

static Text decoded(Writer *writer, Text bits, unsigned width) {
  return writer_format(writer, "((_ to_fp %s) %s)", format_of(width), bits);
}

static Text operand(Writer *writer, const Term *term, unsigned index) {
  return decoded(writer, express_term(writer, term->args[index]), term->args[index]->width);
}

static Text computed(Writer *writer, const Operation *operation, const Term *term) {
  Text head = operation->head;
  Text first = operation->kind == IEEE_FROM_INTEGER ? express_term(writer, term->args[IEEE_FIRST])
                                                    : operand(writer, term, IEEE_FIRST);
  switch (operation->kind) {
  case IEEE_ARITHMETIC:
    return writer_format(writer, "(%s RNE %s %s)", head, first, operand(writer, term, IEEE_SECOND));
  case IEEE_TEST:
    return writer_format(writer, "(ite (%s %s %s) (_ bv1 %u) (_ bv0 %u))", head, first,
                         operand(writer, term, IEEE_SECOND), term->width, term->width);
  case IEEE_TO_INTEGER:
    return writer_format(writer, "((_ %s %u) RTZ %s)", head, term->width, first);
  default:
    return writer_format(writer, "((_ %s %s) RNE %s)", head, format_of(term->width), first);
  }
}

Text ieee_express(Writer *writer, const Term *term) {
  const Operation *operation = operation_of(term);
  writer->needs_all_theories = true;
  /* The theory takes two NaNs for one where that suits it. */
  writer->is_inexact |=
      !operation || (gives_float(operation) && term != writer->general->claim->rewrite.left);
  if (operation && !gives_float(operation))
    return computed(writer, operation, term);
  Text bits = express_arbitrary(writer, term);
  if (operation)
    writer_line(writer, "(assert (= %s %s))", decoded(writer, bits, term->width),
                computed(writer, operation, term));
  return bits;
}

Text ieee_rewritten(Writer *writer, Equation equation) {
  const Operation *operation = operation_of(equation.left);
  if (!operation || !gives_float(operation))
    return express_equal(writer, equation.left, equation.right);
  unsigned width = equation.left->width;
  return writer_format(writer, "(= %s %s)",
                       decoded(writer, express_term(writer, equation.left), width),
                       decoded(writer, express_term(writer, equation.right), width));
}
