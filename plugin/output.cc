/* The functions of <stdio.h> that print. One call can print what another would, so two runs that
   call them differently need not differ. This tells when they do. */
#include "plugin/lower.h"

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

static bool includes(const std::multiset<Text> &all, const std::multiset<Text> &some) {
  return std::includes(all.begin(), all.end(), some.begin(), some.end());
}

bool output_is_comparable(const Output &before, const Output &after) {
  return includes(after.convertible, before.convertible) &&
         (before.forms == after.forms || includes(before.texts, after.texts) ||
          includes(after.texts, before.texts));
}
