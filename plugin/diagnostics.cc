/* Verdicts as GCC diagnostics. */
#include "plugin/session.h"

extern "C" {
#include "checker/json.h"
}

enum { MAX_SHOWN_STATEMENTS = 12 };

static std::vector<Text> lines_of(const Text &listing) {
  std::vector<Text> lines;
  for (size_t start = 0, end = 0; (end = listing.find('\n', start)) != Text::npos; start = end + 1)
    lines.push_back(listing.substr(start, end - start));
  return lines;
}

/* The statements of one listing that the other does not have. */
static Text only_in(const Text &listing, const Text &other, const char *mark) {
  std::map<Text, int> others;
  for (const Text &line : lines_of(other))
    others[line]++;
  Text text;
  int count = 0;
  for (const Text &line : lines_of(listing))
    if (others[line]-- <= 0 && ++count <= MAX_SHOWN_STATEMENTS)
      text += Text("\n  ") + mark + line;
  if (count > MAX_SHOWN_STATEMENTS)
    text += Text("\n  ") + mark + "(" + std::to_string(count - MAX_SHOWN_STATEMENTS) + " more)";
  return text;
}

static Text input_of(const json_t *counterexample) {
  Text text;
  for (const char *part : {"arguments", "environment"}) {
    const json_t *list = json_object_get(counterexample, part);
    for (size_t i = 0; i < json_array_size(list); i++)
      text += Text(text.empty() ? "" : ", ") + json_field(json_array_get(list, i), "name") + " = " +
              json_field(json_array_get(list, i), "value");
  }
  return text.empty() ? "any" : text;
}

Message diagnostics_describe(const Pair &pair, const json_t *record) {
  Text pass = Text("pass '") + pair.pass->name + "' (instance " +
              std::to_string(options_pass_instance(pair.pass)) + ")";
  Text function = Text("'") + identifier_to_locale(json_field(record, "function")) + "'";
  Text reason = json_field(record, "reason");
  Verdict verdict = verdict_named(json_field(record, "verdict"));
  Message message = {DECL_SOURCE_LOCATION(pair.function), "", {}};
  const json_t *counterexample = json_object_get(record, "counterexample");
  if (!counterexample) {
    message.text = pass + " on " + function + ": " + verdict_name(verdict) +
                   (reason.empty() ? "" : ": " + reason);
    return message;
  }
  message.text = verdict == VERDICT_MISCOMPILED
                     ? pass + " miscompiled " + function
                     : pass + " introduces undefined behaviour in " + function;
  Text changes = only_in(pair.before.listing, pair.after.listing, "- ") +
                 only_in(pair.after.listing, pair.before.listing, "+ ");
  message.notes = {"input: " + input_of(counterexample),
                   Text("before the pass: ") + json_field(counterexample, "before"),
                   Text("after the pass: ") + json_field(counterexample, "after"),
                   changes.empty() ? "the pass changed only the order of statements, or what is "
                                     "recorded about their values"
                                   : "the pass changed:" + changes};
  return message;
}

void diagnostics_emit(diagnostic_t kind, const Message &message) {
  auto_diagnostic_group group;
  bool as_error = global_dc->warning_as_error_requested;
  bool show_caret = global_dc->show_caret;
  global_dc->warning_as_error_requested = false;
  bool shown = emit_diagnostic(kind, message.location, 0, "equivcheck: %s", message.text.c_str());
  global_dc->warning_as_error_requested = as_error;
  global_dc->show_caret = false;
  for (const Text &note : message.notes)
    if (shown)
      inform(message.location, "%s", note.c_str());
  global_dc->show_caret = show_caret;
}
