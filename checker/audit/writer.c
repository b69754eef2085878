#include "checker/audit/writer.h"

#include "limits/limits.h"

#include <stdarg.h>

static Text format_list(Writer *writer, const char *format, va_list args) {
  obstack_vprintf(&writer->arena, format, args);
  return obstack_copy0(&writer->arena, "", 0);
}

Text writer_format(Writer *writer, const char *format, ...) {
  va_list args;
  va_start(args, format);
  Text text = format_list(writer, format, args);
  va_end(args);
  return text;
}

void writer_line(Writer *writer, const char *format, ...) {
  va_list args;
  va_start(args, format);
  bytes_add_text(&writer->body, format_list(writer, format, args));
  va_end(args);
  bytes_add_text(&writer->body, "\n");
}

Text writer_digits(Writer *writer, mpz_srcptr number) {
  char *digits = arena_new(&writer->arena, mpz_sizeinbase(number, 10) + 2);
  return mpz_get_str(digits, 10, number) + (mpz_sgn(number) < 0);
}

Text writer_name(Writer *writer, const char *stem) {
  return writer_format(writer, "%s%u", stem, ++writer->names);
}

Text writer_declare(Writer *writer, const char *stem, Text sort) {
  Text name = writer_name(writer, stem);
  writer_line(writer, "(declare-const %s %s)", name, sort);
  return name;
}

Text writer_define(Writer *writer, Text sort, Text expression) {
  Text name = writer_name(writer, "t");
  writer_line(writer, "(define-fun %s () %s %s)", name, sort, expression);
  return name;
}

Text writer_apply(Writer *writer, Text head, const TextVector *operands, bool is_associative) {
  if (is_associative && operands->count == 1)
    return operands->items[0];
  obstack_1grow(&writer->arena, '(');
  obstack_grow(&writer->arena, head, strlen(head));
  VECTOR_EACH (operand, *operands) {
    obstack_1grow(&writer->arena, ' ');
    obstack_grow(&writer->arena, *operand, strlen(*operand));
  }
  return obstack_copy0(&writer->arena, ")", 1);
}

bool writer_spend(Writer *writer, uint64_t size) {
  writer->is_refused |= size > AUDIT_SCRIPT_SIZE - writer->size;
  writer->size += writer->is_refused ? 0 : size;
  return !writer->is_refused;
}
