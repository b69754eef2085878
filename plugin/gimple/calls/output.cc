/* The functions of <stdio.h> that print. One call can print what another would, so two runs that
   call them differently need not differ. This tells when they do. */
#include "plugin/gimple/lower.h"

/* The argument that is the text or the format, and whether it is a format. */
static const struct {
  built_in_function code;
  int text;
  bool is_format;
} printers[] = {{BUILT_IN_PRINTF, 0, true},   {BUILT_IN_FPRINTF, 1, true},
                {BUILT_IN_PUTS, 0, false},    {BUILT_IN_FPUTS, 0, false},
                {BUILT_IN_FWRITE, 0, false},  {BUILT_IN_FPUTC, -1, false},
                {BUILT_IN_PUTCHAR, -1, false}};

/* Each % sign with the rest of its conversion. */
static Text conversions_of(const char *format) {
  Text conversions;
  for (const char *next = format; (next = strchr(next, '%'));) {
    size_t length = 1 + strspn(next + 1, "#0123456789-+ '.*$hlqLjzt");
    length += next[length] != 0;
    conversions.append(next, length);
    next += length;
  }
  return conversions;
}

/* Whether GCC may drop the call, or make another of it, once it knows more. */
static bool is_convertible(built_in_function code, const char *format) {
  if (code != BUILT_IN_PRINTF && code != BUILT_IN_FPRINTF)
    return code == BUILT_IN_FPUTS || code == BUILT_IN_FWRITE;
  if (!format || !strchr(format, '%'))
    return !format || code == BUILT_IN_FPRINTF || strlen(format) < 2 || strchr(format, '\n');
  return strcmp(format, "%s") == 0 || strcmp(format, "%s\n") == 0 || strcmp(format, "%c") == 0;
}

bool output_note(Lowering *lowering, const gcall *call) {
  for (const auto &printer : printers) {
    if (!gimple_call_builtin_p(call, printer.code) || gimple_call_lhs(call))
      continue;
    const char *text = printer.text < 0 ? NULL : c_getstr(gimple_call_arg(call, printer.text));
    Text function = text_int(printer.code) + " ";
    Output &output = lowering->snapshot->output;
    output.texts.insert(function + (text ? text : ""));
    output.forms.insert(function + (text && printer.is_format ? conversions_of(text) : ""));
    if (is_convertible(printer.code, text))
      output.convertible.insert(function + (text ? text : ""));
    return true;
  }
  return false;
}

/* What one conversion with no flags prints, in bytes. Negative if that is not known. */
static int64_t converted_length(char conversion, tree argument) {
  bool is_int = INTEGRAL_TYPE_P(TREE_TYPE(argument)) && TYPE_PRECISION(TREE_TYPE(argument)) == 32;
  if (conversion == 'c' && is_int)
    return 1;
  if (conversion == 'd' && is_int && TREE_CODE(argument) == INTEGER_CST)
    return (int64_t)text_int((int32_t)TREE_INT_CST_LOW(argument)).size();
  const char *text =
      conversion == 's' && POINTER_TYPE_P(TREE_TYPE(argument)) ? c_getstr(argument) : NULL;
  return text ? (int64_t)strlen(text) : -1;
}

void output_count(Lowering *lowering, const gcall *call, const Text &result) {
  bool has_stream = gimple_call_builtin_p(call, BUILT_IN_FPRINTF);
  const char *next = has_stream || gimple_call_builtin_p(call, BUILT_IN_PRINTF)
                         ? c_getstr(gimple_call_arg(call, has_stream))
                         : NULL;
  int64_t count = next ? 0 : -1;
  for (unsigned index = 1 + has_stream; count >= 0 && *next; next++) {
    int64_t length = *next != '%' || *++next == '%' ? 1
                     : index < gimple_call_num_args(call)
                         ? converted_length(*next, gimple_call_arg(call, index++))
                         : -1;
    count = length < 0 ? -1 : count + length;
  }
  if (count >= 0)
    lower_emit(lowering,
               text_node("set", {result, text_node("tame_or", {"'output_succeeds",
                                                               text_bits(count, 32), result})}));
}

static bool includes(const std::multiset<Text> &all, const std::multiset<Text> &some) {
  return std::includes(all.begin(), all.end(), some.begin(), some.end());
}

bool output_is_comparable(const Output &before, const Output &after) {
  return includes(after.convertible, before.convertible) &&
         (before.forms == after.forms || includes(before.texts, after.texts) ||
          includes(after.texts, before.texts));
}
